"""Cube-and-conquer: a look-ahead splits a formula, and the workers of a Dask cluster solve the parts."""
