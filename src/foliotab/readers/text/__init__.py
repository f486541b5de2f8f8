"""Reads text files: CSV and JSON."""
