"""The best solution. Better ones are reported as they are found, and are the result if time runs out."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from threading import Event, Thread

from tollens.base.errors import InternalError, TollensError
from tollens.solving.objective import Found, NativeObjective, Objective, compile_objective
from tollens.solving.problem import Problem
from tollens.solving.results import Result
from tollens.solving.search import Search
from tollens.tasks.optimise.bounds import Bounds
from tollens.tasks.optimise.certificate import ClausesAlone, certify_optimum
from tollens.tasks.optimise.neighbourhoods import NeighbourhoodSearch
from tollens.tasks.optimise.penalties import CoreGuided, suits_cores
from tollens.tasks.optimise.strategies import Ascent, BranchAndBound, Descent, Strategy, take_turns
from tollens.tasks.optimise.workers import NativeWorker, Worker

CONFLICTS_BEFORE_CLUSTER = 20_000  # spent here before each request for a better solution


def optimise(
    problem: Problem, search: Search, improved: Callable[[Result], None] | None = None
) -> int | None:
    """The least cost, or None if there is no solution."""
    objective = compile_objective(problem, search)
    bounds, clauses = Bounds(objective, search, improved), ClausesAlone(problem, search)
    lead, *others = _teams(objective, bounds, search.settings.threads)
    cluster_due = search.effort["conflicts"] + CONFLICTS_BEFORE_CLUSTER
    try:
        with _working(others, bounds) as errors:
            for _ in take_turns(lead, bounds):
                if errors:
                    raise errors[0]
                if search.conquest and bounds.gap and search.effort["conflicts"] >= cluster_due:
                    bounds.settle()
                    _ask_cluster(clauses, bounds)
                    cluster_due = search.effort["conflicts"] + CONFLICTS_BEFORE_CLUSTER
                bounds.publish()
    finally:
        bounds.settle()
    search.result.status, search.result.bound = "unsat" if bounds.best is None else "optimal", None
    if search.settings.certify:
        certify_optimum(objective, bounds.best, [*chain(lead, *others)], clauses)
    return bounds.best


def _teams(objective: Objective, bounds: Bounds, threads: int) -> list[list[Strategy]]:
    """The strategies of each thread. If there are several, every second one lives by neighbourhoods."""
    options, teams = objective.session.reasoning.options, []
    for place in range(threads if isinstance(objective, NativeObjective) else 1):
        worker = (
            NativeWorker(objective, bounds, place)
            if isinstance(objective, NativeObjective)
            else Worker(objective, bounds)
        )
        team: list[Strategy] = [Descent(worker)]
        if isinstance(worker, NativeWorker) and worker.relaxation:
            team.append(BranchAndBound(worker, worker.relaxation))
        team.append(Ascent(worker))
        if not place and options["cores"] and suits_cores(objective.linear):
            team.append(CoreGuided(worker))
        if isinstance(worker, NativeWorker) and options["neighbourhoods"] and (threads == 1 or place % 2):
            team.append(NeighbourhoodSearch(worker, place))
        teams.append(team)
    return teams


@contextmanager
def _working(teams: Sequence[Sequence[Strategy]], bounds: Bounds) -> Iterator[list[Exception]]:
    """Each team works in a thread of its own meanwhile. They share only the bounds and the best solution."""
    errors: list[Exception] = []
    over = Event()

    def work(team: Sequence[Strategy]) -> None:
        try:
            for _ in take_turns(team, bounds):
                if over.is_set():
                    return
        except Exception as error:
            errors.append(error)

    threads = [Thread(target=work, args=(team,), daemon=True) for team in teams]
    try:
        for thread in threads:
            try:
                thread.start()
            except RuntimeError as error:
                raise TollensError(
                    f"cannot run {len(teams) + 1} threads: {error}", hint="ask for fewer"
                ) from None
        yield errors
    finally:
        over.set()
        for thread, team in zip(threads, teams, strict=True):
            while thread.is_alive():
                team[0].worker.interrupt()
                thread.join(0.01)
    if errors:
        raise errors[0]


def _ask_cluster(clauses: ClausesAlone, bounds: Bounds) -> None:
    ceiling = bounds.ceiling
    objective, better = clauses.below(bounds.best)
    if not objective.session.decide(better):
        bounds.raise_to(ceiling)
        return
    found = objective.found(objective.session.assignment())
    if found.cost >= ceiling:
        raise InternalError(f"a solution costs no less than the {ceiling} that it was to beat")
    bounds.offer(Found(found.cost, b"", (), found.judgement))
