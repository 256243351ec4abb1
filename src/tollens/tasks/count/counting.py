"""The number of solutions, told apart by the shown names."""

from collections.abc import Sequence

from tollens.solving.certify import certify, confirmed_domains
from tollens.solving.counting.parts import count_parts
from tollens.solving.session import Projection, Session
from tollens.tasks.solve import assignments


def count(session: Session) -> None:
    result = session.search.result
    projection = session.projection(set_free_aside=True)
    if not session.decide():
        certify(session, [], "unsat", "there is no solution")
        result.status, result.count = "unsat", 0
        return
    session.solution(session.assignment())
    total = (
        _count_checked(session, projection)
        if session.search.settings.certify
        else count_parts(session.search, session.cnf, projection.variables)
    )
    result.status, result.count, result.bound = "sat", total * projection.free, None


def _count_checked(session: Session, projection: Projection) -> int:
    """Every solution is evaluated, and a proof shows that there is no other."""
    mentioned = set(map(abs, set(session.cnf.literals)))
    shown = [variable for variable in projection.variables if variable in mentioned]
    if session.search.conquest:
        return _count_checked_by_cubes(session, shown) << len(projection.variables) - len(shown)
    seen = set()
    for assignment in assignments(session, Projection(shown)):
        session.solution(assignment)
        seen.add(bytes([assignment[variable] for variable in shown]))
    return len(seen) << len(projection.variables) - len(shown)


def _count_checked_by_cubes(session: Session, shown: Sequence[int]) -> int:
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
