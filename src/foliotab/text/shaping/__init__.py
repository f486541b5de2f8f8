"""Turns text into glyphs and advances: a word at a time with a pen, or a whole column with arrays."""
