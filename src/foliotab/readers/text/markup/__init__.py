"""HTML and Markdown. Nothing in them is fetched or run."""
