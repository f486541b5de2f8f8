"""Reads the tables of LaTeX source. `document.py` is the way in."""
