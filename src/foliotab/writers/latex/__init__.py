"""Writes tables as LaTeX source."""
