"""What a table prints of its data, for attaching to its PDF."""
