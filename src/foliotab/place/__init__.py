"""The place stage puts text, rules and fills at their positions on pages."""
