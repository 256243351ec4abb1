"""The share of the solutions in which each value holds."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from tollens.base.errors import InternalError
from tollens.solving.problem import Problem
from tollens.solving.search import Search
from tollens.solving.session import ModelSession, Session
from tollens.tasks.count.census import Census
from tollens.tasks.explain.cells import Equalities, shown_cells
from tollens.tasks.solve import assignments

Fact: TypeAlias = tuple[str, Any]  # a cell's name, and a value


def find_shares(
    problem: Problem, search: Search, possible: Mapping[str, list[Any]]
) -> tuple[int, dict[str, dict[Any, Fraction]]]:
    """The number of solutions, and the shares of all the values that some cells can have."""
    asked = [(name, value) for name, values in possible.items() for value in values[:-1]]
    literals: dict[Fact, int] = {}

    def number_facts(session: Session) -> list[int]:
        assert isinstance(session, ModelSession)
        cells = {cell.name: cell for cell in shown_cells(session.lowering.expansion)[0]}
        literals.update(zip(asked, Equalities(session)((cells[n], value) for n, value in asked), strict=True))
        return [abs(literal) for literal in literals.values()]

    census = Census(ModelSession(problem, search, encode="needed"), for_each=True, kept=number_facts)
    counts: Counter[Fact] = Counter()
    if census.has_few:
        number_facts(session := ModelSession(problem, search))
        for row in assignments(session, session.projection()):
            counts.update([fact for fact, each in literals.items() if row[abs(each)] == (each > 0)])
    else:
        for fact, literal in literals.items():
            search.time_left()
            counts[fact] = census.space.count([literal])
    shares = {}
    for name, values in possible.items():
        counts[name, values[-1]] = census.total - sum([counts[name, value] for value in values[:-1]])
        shares[name] = {value: Fraction(counts[name, value], census.total) for value in values}
        if min(shares[name].values()) <= 0:
            raise InternalError(f"{name} has a value in some solution, and in none that was counted")
    return census.total, shares
