"""Tollens: a modelling language that compiles to CNF, with its own CDCL engine."""
