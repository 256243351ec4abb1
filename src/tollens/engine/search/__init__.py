"""CDCL: decisions, conflict analysis, restarts and the upkeep of learnt clauses."""
