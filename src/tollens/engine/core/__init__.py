"""What every technique works on: variables, clauses, watches, the trail and unit propagation."""
