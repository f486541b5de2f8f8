"""The measure stage finds column widths, wraps cells and gives every row its height."""
