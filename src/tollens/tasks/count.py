"""The number of solutions, told apart by the shown names."""

from array import array

from tollens.cnf.components import components
from tollens.tasks.certify import certify
from tollens.tasks.search import Search
from tollens.tasks.session import Projection, Session
from tollens.tasks.solve import assignments


def count(session: Session) -> None:
    result = session.search.result
    projection = session.projection(set_free_aside=True)
    if not session.solve():
        result.status, result.count = "unsat", 0
        certify(session, [], "unsat", "there is no solution")
        return
    session.solution(session.assignment())
    total = (
        _count_checked(session, projection)
        if session.search.settings.certify
        else _count_parts(session, projection)
    )
    result.status, result.count, result.bound = "sat", total * projection.free, None


def _count_parts(session: Session, projection: Projection) -> int:
    """Parts of the formula that share no variable multiply, and a variable in no clause doubles."""
    engine = session.search.new_engine()  # the session's own may have taken variables out
    engine.add_clauses(session.cnf.literals)
    fixed = engine.propagate() or []
    unseen = set(projection.variables).difference(map(abs, fixed))
    total = 1
    for part in components(session.cnf, fixed):
        if shown := unseen.intersection(map(abs, set(part))):
            unseen -= shown
            total *= _count_part(session.search, part, sorted(shown), total)
    return total << len(unseen)


def _count_part(search: Search, clauses: "array[int]", shown: list[int], factor: int) -> int:
    engine = search.new_engine()
    engine.add_clauses(clauses)
    enumeration = engine.enumerate(shown)
    try:
        with search.metering(engine):
            if not enumeration.count(
                search.time_left(), lambda _: search.report(solutions=factor * enumeration.found)
            ):
                raise TimeoutError
    finally:
        search.result.bound = factor * max(1, enumeration.found)
    return int(enumeration.found)


def _count_checked(session: Session, projection: Projection) -> int:
    """Every solution is evaluated, and a proof shows that there is no other."""
    mentioned = set(map(abs, set(session.cnf.literals)))
    shown = [variable for variable in projection.variables if variable in mentioned]
    seen = set()
    for assignment in assignments(session, Projection(shown)):
        session.solution(assignment)
        seen.add(bytes([assignment[variable] for variable in shown]))
    return len(seen) << len(projection.variables) - len(shown)
