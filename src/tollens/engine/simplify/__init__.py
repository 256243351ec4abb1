"""Inprocessing: the techniques that change the formula between searches."""
