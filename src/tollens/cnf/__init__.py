"""Flat clause buffers, DIMACS and the name map."""
