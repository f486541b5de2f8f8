"""Turns the values of a column into texts and looks: parsing, formats and conditions."""
