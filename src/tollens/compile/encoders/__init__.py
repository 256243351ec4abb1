"""Constraints on literals, built from gates. Every helper is a function of the inputs.

That one rule makes each encoder right under negation, and lets full Tseitin keep the number of solutions.
"""
