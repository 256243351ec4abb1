"""Reasoning that clauses are poor at: sums, parities, algebra and exhaustive simulation. See `door.py`."""
