"""The first reading of the rows, and the column widths that follow from it."""
