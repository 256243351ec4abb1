"""Counting on a cluster. Cubes split only shown variables, so no solution is in two, and counts add up."""

from array import array
from collections.abc import Sequence

from tollens.cnf.formula import Cnf
from tollens.solving.certify import confirmed_domains
from tollens.solving.search import Search
from tollens.solving.session import Session


def count_by_cubes(search: Search, clauses: "array[int]", shown: Sequence[int], factor: int) -> int:
    assert search.conquest
    total = 0
    with search.conquest.count(Cnf(clauses, max(map(abs, clauses)), clauses.count(0)), shown) as finished:
        for done in finished:
            total += done.found
            search.result.bound = factor * max(1, total)
            search.report(solutions=factor * total)
    return total


def count_checked_by_cubes(session: Session, shown: Sequence[int]) -> int:
    """The workers prove that their cubes hold no other solution. Those that they found are evaluated here."""
    search, cnf = session.search, session.cnf
    assert search.conquest
    seen = set()
    with search.conquest.count(cnf, shown) as finished:
        for done in finished:
            for true in done.solutions:
                assignment = session.assignment_of(true)
                session.solution(assignment)
                seen.add(bytes([assignment[variable] for variable in shown]))
            search.report(solutions=len(seen))
    evidence = search.conquest.proof_of(cnf, shown) + confirmed_domains(session)
    search.result.certified.append(f"there is no other solution ({evidence})")
    return len(seen)
