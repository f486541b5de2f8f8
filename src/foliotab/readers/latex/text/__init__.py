"""What stands in a cell: characters, fonts, math, boxes, references and notes."""
