"""How many solutions there are."""
