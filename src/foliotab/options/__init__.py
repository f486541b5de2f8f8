"""The means to declare an option once. The declarations stand in the classes that take the options."""
