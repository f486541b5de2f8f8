"""Finds fonts, chooses one for a character, and asks HarfBuzz for its glyphs."""
