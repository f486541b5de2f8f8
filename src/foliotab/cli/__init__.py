"""The foliotab command."""
