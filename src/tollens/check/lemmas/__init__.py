"""Confirms the lemmas of the engine's reasoners, in exact arithmetic.

Each checker raises `Rejection`, and shares no logic with its reasoner.
"""
