"""Answers that explain themselves: why not, why, what is settled, what next, and puzzle setting."""
