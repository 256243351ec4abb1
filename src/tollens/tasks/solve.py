"""One solution, several, or whether there is just one."""

from collections.abc import Iterator

from tollens.cnf.names import Assignment
from tollens.solving.certify import certify
from tollens.solving.reasoning.schedule import Reasoning
from tollens.solving.results import Solution
from tollens.solving.session import Projection, Session


def find_one(session: Session) -> None:
    result = session.search.result
    if session.decide():
        result.solutions = [session.solution(session.assignment())]
        result.status = "sat"
    else:
        result.status = "unsat"
        certify(session, [], "unsat", "there is no solution")


def find_several(session: Session, most: int | None) -> Iterator[Solution]:
    """Solutions that differ in the shown names. If they run out, the result has their count."""
    result = session.search.result
    found = 0
    for assignment in assignments(session, session.projection()):
        yield session.solution(assignment)
        found += 1
        if found == most:
            result.status = "sat"
            return
    result.status, result.count = "sat" if found else "unsat", found


def assignments(session: Session, projection: Projection) -> Iterator[Assignment]:
    """A solution for each assignment of the projection that has one."""
    search, cnf = session.search, session.cnf
    search.result.stats |= {"variables": cnf.variables, "clauses": cnf.clauses}
    engine = search.new_engine(one_thread=True)
    reasoning = session.last_reasoning = Reasoning(session, engine, search.settings.options)
    reasoning.load()
    enumeration = engine.enumerate(projection.variables)
    excluded = []
    with search.metering(engine):
        while answer := reasoning.search(
            lambda: enumeration.next(search.time_left(), search.settings.progress)
        ):
            assignment = session.assignment(engine)
            if search.settings.certify:
                excluded.append([-v if assignment[v] else v for v in projection.variables])
            search.report(solutions=enumeration.found)
            yield assignment
    if answer is None:
        raise TimeoutError
    if not excluded:
        certify(session, [], "unsat", "there is no solution")
    else:
        certify(session, excluded, "unique" if len(excluded) == 1 else "all", "there is no other solution")
