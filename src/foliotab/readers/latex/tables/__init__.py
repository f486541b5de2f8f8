"""Columns, rows, rules and captions, and the plan that they make."""
