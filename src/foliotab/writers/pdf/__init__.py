"""A thin PDF writer that streams page by page."""
