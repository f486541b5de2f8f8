"""The part of TeX that tables need: tokens, macros, conditionals and registers."""
