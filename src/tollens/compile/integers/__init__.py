"""Integers that depend on variables: their bounds, their encodings and the constraints on them."""
