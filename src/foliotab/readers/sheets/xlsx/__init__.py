"""Reads xlsx workbooks, transitional or strict."""
