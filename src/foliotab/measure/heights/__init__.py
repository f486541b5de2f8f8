"""The second reading of the rows: lines and heights of rows, heads, tails, captions and notes."""
