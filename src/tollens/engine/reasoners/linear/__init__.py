"""Sums as sums: bounds on integer columns, rows that propagate them, and ways to add rows up."""
