"""Readers turn files and Python objects into batches of rows."""
