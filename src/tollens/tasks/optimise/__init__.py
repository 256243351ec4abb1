"""The best solution."""
