"""A smallest DNF or CNF of a formula."""
