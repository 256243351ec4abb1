"""Multiplies polynomials out and compares them, for the identities that gates hide."""
