"""Reads what a Python program holds: rows, cursors, DataFrames and Arrow data, Parquet included."""
