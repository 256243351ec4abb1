"""What every task stands on: a problem, its clauses in an engine, the result, and its certificate."""
