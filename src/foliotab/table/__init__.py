"""The table stage joins rows, options and a theme into a plan."""
