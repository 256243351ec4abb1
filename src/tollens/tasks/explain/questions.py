"""Each explaining question from start to finish."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from tollens.base.errors import Source, TollensError
from tollens.solving.assumptions import parse_assumption
from tollens.solving.problem import Problem
from tollens.solving.results import Result
from tollens.solving.search import Search, Settings
from tollens.tasks.explain import conflicts, fixes
from tollens.tasks.explain.cells import differing, shown_cells
from tollens.tasks.explain.results import Explanation, Forced, Hints, HintStep, Puzzle
from tollens.tasks.explain.rules import Rulebook

EFFORT = 3_000_000  # propagations, or their worth, in search of a smaller conflict

# A failed `solve` explains itself only if it was this easy, and gives that up after this long.
QUICK_CONFLICTS = 2_000
QUICK_CLAUSES = 200_000
QUICK_CORE = 200
QUICK_EFFORT = EFFORT // 4
QUICK_SECONDS = 2.0


@contextmanager
def asking(problem: Problem, settings: Settings, result: Result) -> Iterator[Search]:
    search = Search(settings)
    search.result = result
    with search.running():
        yield search
    result.warnings[:0] = problem.notices


def explain(
    problem: Problem,
    settings: Settings,
    why: Source | None = None,
    fix: bool = False,
    redundant: bool = False,
    smallest: bool = False,
) -> Explanation:
    if (why is not None) + fix + redundant > 1:
        raise TollensError("choose one of why, fix and redundant")
    result = Explanation()
    condition = why and parse_assumption(why, problem.limits, problem.program).condition
    result._why = why.text if why else ""
    with asking(problem, settings, result) as search:
        book = Rulebook(problem, search, None if smallest else EFFORT)
        if condition:
            conflicts.explain_why(book, result, condition)
            result.warnings += [each for each in book.expansion.notices if each not in problem.notices]
        elif fix:
            fixes.find_fix(book, result)
        elif redundant:
            fixes.find_redundant(book, result)
        else:
            conflicts.explain_conflict(book, result)
    return result


def quick_conflict(problem: Problem, settings: Settings, failed: Result) -> Explanation | None:
    """The conflict behind a failed search, if that takes no time to speak of."""
    if failed.stats["conflicts"] > QUICK_CONFLICTS or failed.stats.get("clauses", 0) > QUICK_CLAUSES:
        return None
    if "lemmas" in failed.stats:  # the search had stalled, however few its conflicts
        return None
    left = QUICK_SECONDS if settings.timeout is None else settings.timeout - failed.stats["seconds"]
    settings, result = (
        settings._replace(timeout=min(left, QUICK_SECONDS), progress=None, threads=1),
        Explanation(),
    )
    try:
        with asking(problem, settings, result) as search:
            conflicts.show_conflict(Rulebook(problem, search, QUICK_EFFORT), result, QUICK_CORE)
    except TollensError:  # without narrowed domains the model passes a limit
        return None
    return result if result.status == "unsat" else None


def add_premises(problem: Problem, settings: Settings, proof: Result, smallest: bool = False) -> None:
    """Give each proved claim the premises that it needs. A tautology has none."""
    proved = [number for number, claim in enumerate(proof.claims) if claim.status == "proved"]
    if not proved or not problem.has_claims:
        return
    timeout = settings.timeout and settings.timeout - proof.stats["seconds"]
    outcome = Result()
    with asking(problem, settings._replace(timeout=timeout), outcome) as search:
        book = Rulebook(problem, search, None if smallest else EFFORT // len(proved))
        for number in proved:
            found = Explanation()
            try:
                conflicts.explain_claim(book, found, number)
            finally:
                proof.claims[number] = proof.claims[number]._replace(
                    premises=found.reasons,
                    domains=found.domains,
                    minimal=found.minimal,
                    smallest=found.smallest,
                )


def differences(problem: Problem, result: Result) -> list[str]:
    """The cells in which a result's two solutions differ."""
    cells, _ = shown_cells(problem.expand())
    return differing(cells, *result.solutions)


def forced(problem: Problem, settings: Settings, shares: bool = False) -> Forced:
    from tollens.tasks.explain.forced import find_forced

    result = Forced()
    with asking(problem, settings, result) as search:
        find_forced(problem, search, result, shares)
    return result


def hint(
    problem: Problem, settings: Settings, every: bool, found: Callable[[HintStep], None] | None = None
) -> Hints:
    from tollens.tasks.explain.hints import find_hints

    result = Hints()
    result._numbered = every
    with asking(problem, settings, result) as search:
        find_hints(Rulebook(problem, search), result, every, found)
    return result


def generate(problem: Problem, settings: Settings, parameter: str, array: str, blank: Any) -> Puzzle:
    from tollens.tasks.explain.generate import PuzzleGenerator

    result = Puzzle()
    with asking(problem, settings, result) as search:
        generator = PuzzleGenerator(problem, search, parameter, array, blank)
        result.warnings += [each for each in generator.session.problem.notices if each not in problem.notices]
        generator.generate(result)
    return result
