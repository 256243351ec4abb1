"""The truth table, a row at a time."""

from itertools import product

from tollens.textbook.algebra import Clauses, ClauseSet
from tollens.textbook.run import Run


def brute_force(clauses: Clauses, run: Run) -> list[int] | None:
    F = ClauseSet(clauses)
    for row in product(*[(-v, v) for v in sorted(F.variables)]):
        run.tick()
        run.counts["assignments"] += 1
        if not any(map(set(row).isdisjoint, F)):
            return list(row)
    return None
