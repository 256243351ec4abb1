"""Several engines on one formula: a portfolio that shares lemmas, and splitting into cubes."""
