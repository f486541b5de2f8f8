"""Reads OpenDocument workbooks, which store each cell's text as it is shown."""
