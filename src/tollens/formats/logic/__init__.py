"""Other tools' formulas, and other solvers' answers."""
