"""The classes that users make and write."""
