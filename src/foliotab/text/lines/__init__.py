"""Gathers words into paragraphs and breaks them into lines."""
