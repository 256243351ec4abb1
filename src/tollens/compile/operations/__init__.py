"""What the operators and functions of the language do to values, constant or not."""
