"""Whether two circuits, formulas or models agree."""
