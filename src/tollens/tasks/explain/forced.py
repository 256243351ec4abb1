"""The values that all solutions share, and those that are still possible for the rest."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from tollens.base.errors import InternalError
from tollens.solving.problem import Problem
from tollens.solving.results import Solution
from tollens.solving.search import Search
from tollens.solving.session import ModelSession
from tollens.tasks.cell import Cell
from tollens.tasks.explain.cells import Equalities, optional_items, shown_cells
from tollens.tasks.explain.results import Forced
from tollens.tasks.explain.rules import at_its_best

ALWAYS_LISTED = 128  # a number with a range this small has all its values listed
MOST_LISTED = 32  # any other has only its bounds given once it has more values than this


def find_forced(problem: Problem, search: Search, result: Forced, shares: bool = False) -> None:
    """With an objective, over the best solutions."""
    best = at_its_best(problem, search) if problem.has_objective else None
    find_forced_in(ModelSession(best or problem, search), result)
    if shares and result.status == "sat":
        from tollens.tasks.count.shares import find_shares

        listed = {name: values for name, values in result.possible.items() if isinstance(values, list)}
        result.count, result.shares = find_shares(best or problem, search, listed)


def find_forced_in(session: ModelSession, result: Forced) -> None:
    search = session.search
    expansion, circuit = session.lowering.expansion, session.lowering.circuit
    absent = {
        place
        for place, present in search.deeply(lambda: optional_items(expansion)).items()
        if not session.solve([session.implying(partial(circuit.all_of, present))])
    }
    if not session.solve():
        result.status = "unsat"
        return

    def take() -> Solution:
        return session.solution(session.assignment())

    def enough(cell: Cell) -> int | None:
        return MOST_LISTED + 1 if cell.bounds and not cell.choices(ALWAYS_LISTED) else None

    cells, result._layout = search.deeply(lambda: shown_cells(expansion, absent))
    for cell, values in possible_values(session, cells, (), take, enough):
        if len(values) == 1:
            result.forced[cell.name] = values[0]
        elif len(values) < (enough(cell) or len(values) + 1):
            result.possible[cell.name] = sorted(values, key=partial(_rank, cell))
        else:
            numbers = [value for value in values if value is not None]
            low, high = _extreme(session, cell, -1, min(numbers)), _extreme(session, cell, 1, max(numbers))
            result.possible[cell.name] = {"low": low, "high": high}
            if None in values or (cell.defined and session.solve(Equalities(session)([(cell, None)]))):
                result.possible[cell.name] = {"low": low, "high": high, "undefined": True}
    result.status = "sat"


def possible_values(
    session: ModelSession,
    cells: Sequence[Cell],
    given: Sequence[int],
    take: Callable[[], Solution],
    enough: Callable[[Cell], int | None],
) -> Iterator[tuple[Cell, list[Any]]]:
    """Each cell with its values, or with enough of them. The engine holds the first solution.

    Every solution counts for all the cells, and the search is steered away from values that have been seen.
    """
    equalities = Equalities(session)
    seen: dict[Cell, dict[Any, None]] = {cell: {} for cell in cells}

    def note(solution: Solution) -> None:
        for cell, values in seen.items():
            values[cell.read(solution)] = None
        wanting = [cell for cell in seen if len(seen[cell]) < (enough(cell) or len(seen[cell]) + 1)]
        session.engine.prefer([-each for each in equalities((c, v) for c in wanting for v in seen[c])])

    note(take())
    for cell in cells:
        values, most = seen[cell], enough(cell)
        while most is None or len(values) < most:
            if not session.solve([*given, *[-each for each in equalities((cell, v) for v in values)]]):
                break
            before = len(values)
            note(take())
            if len(values) == before:
                raise InternalError(f"{cell.name} has a value that was ruled out")
        yield cell, list(seen.pop(cell))


def _extreme(session: ModelSession, cell: Cell, sign: int, reached: int) -> int:
    """The highest value of a number or, with a sign of -1, the lowest."""
    assert cell.bounds is not None
    limit = cell.bounds[sign > 0]
    target = limit  # the end of the domain is the likeliest answer
    while reached != limit:
        if session.solve([session.implying(partial(cell.beyond, session.lowering.build, sign, target))]):
            reached = cell.read(session.solution(session.assignment()))
        else:
            limit = target - sign
        target = reached + sign * ((abs(limit - reached) + 1) // 2)
    return reached


def _rank(cell: Cell, value: Any) -> tuple[bool, int]:
    return value is None, cell.choices(0).index(value) if isinstance(value, str) and cell.choices(
        0
    ) else value or 0
