"""Netlists: AIGER and ISCAS."""
