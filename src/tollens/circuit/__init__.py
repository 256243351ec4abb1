"""The gate store, and the ways from gates to clauses."""
