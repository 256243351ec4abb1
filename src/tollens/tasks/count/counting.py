"""The number of solutions, told apart by the shown names."""

from collections import defaultdict
from collections.abc import Sequence
from math import prod

from tollens.solving.certify import certify, confirmed_domains
from tollens.solving.counting.parts import count_on_cluster
from tollens.solving.session import Projection, Session
from tollens.tasks.count.census import Census
from tollens.tasks.solve import assignments


def count(session: Session) -> None:
    search, result = session.search, session.search.result
    if not (search.settings.certify or search.conquest or session.cnf.literal_weights):
        result.count = Census(session).total
        result.status = "sat" if result.count else "unsat"
        return
    projection = session.projection(set_free_aside=True)
    if not session.decide():
        certify(session, [], "unsat", "there is no solution")
        result.status, result.count = "unsat", 0
        return
    session.solution(session.assignment())
    if search.settings.certify:
        total = _count_checked(session, projection) * projection.free
    elif session.cnf.literal_weights:
        total = Census(session).total
    else:
        total = count_on_cluster(search, session.cnf, projection.variables) * projection.free
    result.status, result.count, result.bound = "sat", total, None
    if session.cnf.literal_weights:
        from fractions import Fraction

        result.count = Fraction(total, session.cnf.whole_weights()[1])  # type: ignore[assignment]


def _count_checked(session: Session, projection: Projection) -> int:
    """Every solution is evaluated, and a proof shows that there is no other. The counter has no part."""
    mentioned = set(map(abs, set(session.cnf.literals)))
    shown = [variable for variable in projection.variables if variable in mentioned]
    seen = _checked_by_cubes(session, shown) if session.search.conquest else _checked_here(session, shown)
    if not session.cnf.literal_weights:
        return len(seen) << len(projection.variables) - len(shown)
    weight = defaultdict(lambda: 1, session.cnf.whole_weights()[0])
    free = prod([weight[v] + weight[-v] for v in projection.variables if v not in mentioned])
    return free * sum(
        [prod([weight[v if x else -v] for v, x in zip(shown, row, strict=True)]) for row in seen]
    )


def _checked_here(session: Session, shown: Sequence[int]) -> set[bytes]:
    seen = set()
    for assignment in assignments(session, Projection(shown)):
        session.solution(assignment)
        seen.add(bytes([assignment[variable] for variable in shown]))
    return seen


def _checked_by_cubes(session: Session, shown: Sequence[int]) -> set[bytes]:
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
    return seen
