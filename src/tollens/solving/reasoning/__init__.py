"""Gives a stalled engine its reasoners. Each kind has a module: what it is told, and how it is checked."""
