"""Divides rows into groups, and adds up their amounts."""
