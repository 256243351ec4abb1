"""Random solutions: each as likely as any other, or quickly and with no such promise."""

from collections.abc import Callable, Iterator
from random import Random

from tollens.base.errors import InternalError, Notice, TollensError
from tollens.solving.results import Solution
from tollens.solving.session import Session
from tollens.tasks.count.census import Census
from tollens.tasks.solve import assignments, find_one

PATIENCE = 20.0  # seconds for the count, if no time-out is given
OUT_OF_REACH = Notice(
    "uniform samples need the number of solutions, and counting them is out of reach in this time",
    None,
    "--timeout allows more; --random=quick gives varied solutions that are not equally likely",
)
NUDGES = 12  # literals that a quick sample is asked to have
NUDGE_CONFLICTS = 200


def samples(new_session: Callable[[], Session], number: int, quick: bool) -> Iterator[Solution]:
    """The draws are independent, so a solution may come twice."""
    session = new_session()
    random = Random(session.search.settings.seed)
    return _quick(session, number, random) if quick else _uniform(session, new_session, number, random)


def _uniform(
    session: Session, new_session: Callable[[], Session], number: int, random: Random
) -> Iterator[Solution]:
    """Each is the solution of a random rank."""
    search = session.search
    if any(weight < 0 for weight in session.cnf.literal_weights.values()):
        raise TollensError("solutions cannot be drawn by weights that are negative")
    try:
        census = Census(
            session, for_each=True, patience=PATIENCE if search.settings.timeout is None else None
        )
    except TimeoutError:
        search.result.warnings.append(OUT_OF_REACH)
        raise
    if not census.total:
        find_one(session)
        if search.result.solutions:
            raise TollensError("every solution has the weight 0, so none can be drawn")
        return
    ranks = [random.randrange(census.total) for _ in range(number)]
    if census.has_few:
        yield from _listed(new_session(), ranks)
    else:
        for rank in ranks:
            search.time_left()
            yield census.counted.solution(census.space.solution(rank))
    search.result.status = "sat"


def _listed(session: Session, ranks: list[int]) -> Iterator[Solution]:
    wanted, found = set(ranks), {}
    for rank, assignment in enumerate(assignments(session, session.projection())):
        if rank in wanted:
            found[rank] = assignment
            if len(found) == len(wanted):
                return (session.solution(found[rank]) for rank in ranks)
    raise InternalError("fewer solutions were listed than were counted")


def _quick(session: Session, number: int, random: Random) -> Iterator[Solution]:
    """Each search starts from random values, and is held to a few of them for as long as that is easy."""
    shown = list(session.projection().variables)
    find_one(session)
    if not session.search.result.solutions:
        return
    session.search.result.solutions, session.search.result.status = [], "unknown"
    for _ in range(number):
        literals = [random.choice((variable, -variable)) for variable in random.sample(shown, len(shown))]
        session.engine.prefer(literals)
        nudges = literals[:NUDGES]
        while not (answer := session.solve(nudges, NUDGE_CONFLICTS if nudges else None)):
            if answer is None:
                del nudges[len(nudges) // 2 :]
            else:
                nudges.remove(max(session.engine.core() or nudges, key=nudges.index))
            session.engine.prefer(literals)
        yield session.solution(session.assignment())
    session.search.result.status = "sat"
