"""The number of solutions of a CNF that has some: in this process, or part by part on a cluster."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from tollens.base.limits import Limits
from tollens.cnf.formula import Cnf
from tollens.solving.counting.race import Race
from tollens.solving.counting.visiting import independent_parts, visit_parts
from tollens.solving.search import Search

if TYPE_CHECKING:
    from tollens.solving.counting.space import SolutionSpace

SECONDS_BEFORE_CLUSTER = 0.1  # for each of several parts, most of which are tiny


def count_here(search: Search, cnf: Cnf, shown: Sequence[int], patience: float | None = None) -> int:
    def prepare(pace: Callable[[], None]) -> "SolutionSpace":
        from tollens.solving.counting.formula import formula_of
        from tollens.solving.counting.space import SolutionSpace

        return SolutionSpace(formula_of(cnf, shown), Limits().cache_bytes, pace)

    return Race(search, visit_parts(search, cnf, shown), prepare, patience=patience).count(len(cnf.literals))


def count_on_cluster(search: Search, cnf: Cnf, variables: Sequence[int]) -> int:
    parts, free = independent_parts(search, cnf, variables)
    total = 1
    for clauses, shown in parts:
        part = Cnf(clauses, max(map(abs, clauses)), clauses.count(0))
        total *= _share_part(search, part, shown, total, alone=len(parts) == 1)
    return total << free


def _share_part(search: Search, part: Cnf, shown: list[int], factor: int, alone: bool) -> int:
    """Cubes split only shown variables, so no solution is in two, and counts add up."""
    try:
        if not alone:
            return count_here(search, part, shown, SECONDS_BEFORE_CLUSTER)
    except TimeoutError:
        search.result.bound = factor
    search.time_left()
    assert search.conquest
    total = 0
    with search.conquest.count(part, shown) as finished:
        for done in finished:
            total += done.found
            search.result.bound = factor * max(1, total)
            search.report(solutions=factor * total)
    return total
