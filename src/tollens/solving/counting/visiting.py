"""Counting by visiting every solution with the engine, which wins where there are few."""

from array import array
from collections.abc import Generator, Sequence
from typing import TypeAlias

from tollens.cnf.components import components
from tollens.cnf.formula import Cnf
from tollens.solving.search import Search

# It works a moment at a time, yields how many solutions it knows of, and returns the count.
Visit: TypeAlias = Generator[int, None, int]

MOMENT = 0.005  # seconds


def independent_parts(
    search: Search, cnf: Cnf, variables: Sequence[int]
) -> tuple[list[tuple["array[int]", list[int]]], int]:
    """The clauses and shown variables of each part that has any, and how many shown variables are free.

    The formula must have a solution.
    """
    engine = search.plain_engine()  # the session's own may have taken variables out
    engine.add_clauses(cnf.literals)
    fixed = engine.propagate() or []
    unseen = set(variables).difference(map(abs, fixed))
    parts = []
    for part in components(cnf, fixed):
        if shown := unseen.intersection(map(abs, set(part))):
            unseen -= shown
            parts.append((part, sorted(shown)))
    return parts, len(unseen)


def visit_parts(search: Search, cnf: Cnf, variables: Sequence[int], factor: int = 1) -> Visit:
    """The parts multiply, and a variable in no clause doubles. The formula must have a solution."""
    parts, free = independent_parts(search, cnf, variables)
    total = factor << free
    for clauses, shown in parts:
        engine = search.plain_engine()
        engine.add_clauses(clauses)
        enumeration = engine.enumerate(shown)
        with search.metering(engine):
            while not enumeration.count(MOMENT):
                yield total * max(1, enumeration.found)
        total *= enumeration.found
        yield total
    return total
