"""Solving, proving, counting and the rest: short programs over an incremental solver."""
