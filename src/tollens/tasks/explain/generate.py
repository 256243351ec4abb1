"""A random puzzle with one solution and no clue to spare.

The quick way takes a clue to mean "this cell has this value", and thins the clues out in one solver. But a
model may do anything with its parameter, so that is only a guess: the puzzle is then put to the model itself.
If it fails, the slow way compiles the model afresh for each clue that it tries to remove.
"""

from collections.abc import Mapping, Sequence
from itertools import count
from random import Random
from typing import Any

from tollens.base.drawing import Drawn, Picture, retouched, unsolved
from tollens.base.errors import TollensError
from tollens.check.evaluator import Judgement
from tollens.cnf.names import read_values
from tollens.solving.problem import Problem
from tollens.solving.results import Solution
from tollens.solving.search import Search
from tollens.solving.session import ModelSession
from tollens.syntax import tree
from tollens.tasks.cell import Cell
from tollens.tasks.explain.blanks import filled_in, reader_of, shape_of, with_parameter
from tollens.tasks.explain.cells import Equalities, lay_out, shown_cells
from tollens.tasks.explain.results import Puzzle
from tollens.tasks.optimise.ranks import best_solutions
from tollens.tasks.solve import find_several

ATTEMPTS = 20  # random solutions, before the model is taken to have no such puzzle
STEERING_CONFLICTS = 200  # for completing a random choice of values
GRACE = 2.0  # seconds for checking a puzzle once time has run out

Clues = dict[int, Any]  # by the place of the cell
Values = Mapping[str, Sequence[Any]]  # the cells of every variable


class PuzzleGenerator:
    def __init__(self, problem: Problem, search: Search, parameter: str, array: str, blank: Any) -> None:
        self.problem, self.search = problem, search
        self.parameter, self.array, self.blank = parameter, array, blank
        self.random = Random(search.settings.seed)
        self.shape = search.deeply(lambda: shape_of(problem, parameter, array))
        try:
            self.session = ModelSession(self._with({}), search, encode="all")
        except TollensError as error:
            error.message += f" (with '{parameter}' all blank)"
            raise
        search.deeply(self.session.problem.check_pictures)
        expansion = self.session.lowering.expansion
        self.cells: list[Cell] = []
        if search.deeply(lambda: lay_out(expansion, array, self.cells)) != self.shape:
            raise TollensError(f"the shape of '{array}' changes with the contents of '{parameter}'")
        self.reader = reader_of(self.session.problem, array)
        self.shown, _ = search.deeply(lambda: shown_cells(expansion))
        self.equalities = Equalities(self.session)
        self.so_far: Clues | None = None  # believed to have one solution

    def generate(self, result: Puzzle) -> None:
        if not self.session.solve():
            result.status = "unsat"
            return
        try:
            clues, solution = self._puzzle()
        except (TimeoutError, KeyboardInterrupt):
            self.search = Search(self.search.settings._replace(timeout=GRACE))
            if self.so_far is not None and (solution_so_far := self._only_solution(self.so_far)) is not None:
                self._report(result, self.so_far, solution_so_far, minimal=False)
            raise
        self._report(result, clues, solution, minimal=True)
        result.status = "sat"

    def _report(self, result: Puzzle, clues: Clues, solution: Solution, minimal: bool) -> None:
        puzzle = self._with(clues)
        declared = self.session.lowering.expansion.names
        result.data = {name: value for name, value in puzzle.parameters.values.items() if name in declared}
        result.clues, result.solutions, result.minimal = len(clues), [solution], minimal
        if isinstance(solution, Drawn) and puzzle.easel:
            result._pictures = self._unsolved(solution, puzzle.easel.arguments, clues)

    def _unsolved(self, solution: Drawn, arguments: Sequence[tree.Expression], clues: Clues) -> list[Picture]:
        """The clues are in print also if the model draws just the array, and not the parameter."""
        numbers = [
            at for at, each in enumerate(arguments) if isinstance(each, tree.Name) and each.name == self.array
        ]
        places = {(number, *self.cells[at].part.path) for number in numbers for at in clues}
        return unsolved(
            retouched(solution.pictures, lambda each: each.value if each.place in places else each)
        )

    def _puzzle(self) -> tuple[Clues, Solution]:
        for _ in range(ATTEMPTS):
            values = self._random_solution()
            shown = self.reader.judge(values).shown()
            cells = [int(v) if isinstance(v := cell.read(shown), bool) else v for cell in self.cells]
            places = self.random.sample(range(len(cells)), len(cells))
            clues = {place: cells[place] for place in places if cells[place] not in (self.blank, None)}
            if found := self._thin_quickly(clues, values) or self._thin_slowly(clues):
                return found
        raise TollensError(
            f"no puzzle was found: with all of '{self.array}' given in '{self.parameter}', "
            f"{ATTEMPTS} random solutions each left the model with several solutions or none",
            hint=f"a clue must constrain the shown names, and the blank, {self.blank}, is never a clue",
        )

    def _random_solution(self) -> Values:
        """Wish a random value on every cell, and give wishes up until the rest can be met."""
        session, random = self.session, self.random
        shown = {cell.name for cell in self.shown}
        hidden = [cell for cell in self.cells if cell.name not in shown]
        pairs = [
            (cell, random.randint(*cell.bounds) if cell.bounds else random.choice(cell.choices(0)))
            for cells in (self.shown, hidden)
            for cell in random.sample(cells, len(cells))
            if cell.bounds or cell.choices(0)
        ]
        wishes = list(dict.fromkeys(self.equalities(pairs)))
        session.engine.prefer([random.choice([v, -v]) for v in range(1, session.cnf.variables + 1)])
        while not (answer := session.solve(wishes, STEERING_CONFLICTS if wishes else None)):
            if answer is None:
                del wishes[len(wishes) // 2 :]
            else:
                wishes.remove(max(session.engine.core(), key=wishes.index))
        return self._values()

    def _values(self) -> Values:
        return read_values(self.session.names(), self.session.assignment())

    def _thin_quickly(self, clues: Clues, values: Values) -> tuple[Clues, Solution] | None:
        if self.problem.has_objective:  # a rival must then be among the best, which one solver cannot tell
            return None
        session, build = self.session, self.session.lowering.build
        solution = session.problem.evaluator.judge(values).shown()
        other = session.implying(
            lambda: -build.circuit.all_of([cell.equals(build, cell.read(solution)) for cell in self.shown])
        )
        literals = dict(zip(clues, self.equalities((self.cells[at], clues[at]) for at in clues), strict=True))
        if session.solve([other, *literals.values()]):
            return None
        self.so_far = kept = clues.copy()
        rivals: dict[int, Values] = {}  # for each clue, a second solution that it alone rules out
        for place in reversed(clues):
            if session.solve([other, *[literals[at] for at in kept if at != place]]):
                rivals[place] = self._values()
            else:
                del kept[place]
        if (own := self._only_solution(kept)) is None or own != solution:
            return None
        for place, rival in rivals.items():
            self.search.time_left()
            if not self._are_two_solutions(_without(kept, place), values, rival):
                return None
        return kept, own

    def _are_two_solutions(self, clues: Clues, first: Values, second: Values) -> bool:
        try:
            one, other = map(self._with(clues).evaluator.judge, (first, second))
        except (TollensError, ValueError):  # the clues change what is declared
            return False
        return _is_solution(one) and _is_solution(other) and one.shown() != other.shown()

    def _thin_slowly(self, clues: Clues) -> tuple[Clues, Solution] | None:
        """Removing one clue may free another that was needed, so this goes round until none can go."""
        if (solution := self._only_solution(clues)) is None:
            return None
        self.so_far, size = clues, None
        while size != len(clues):
            size = len(clues)
            for place in list(clues):
                if (found := self._only_solution(fewer := _without(clues, place))) is not None:
                    self.so_far = clues = fewer
                    solution = found
        return clues, solution

    def _only_solution(self, clues: Clues) -> Solution | None:
        search = Search(self.search.settings._replace(timeout=self.search.time_left()))
        search.effort = self.search.effort
        problem = self._with(clues)
        if problem.has_objective:
            solutions = list(best_solutions(problem, search, 2))
        else:
            solutions = list(find_several(ModelSession(problem, search), 2))
        return solutions[0] if len(solutions) == 1 else None

    def _with(self, clues: Clues) -> Problem:
        cells = (clues.get(place, self.blank) for place in count())
        return with_parameter(self.problem, self.parameter, filled_in(self.shape, cells))


def _without(clues: Clues, place: int) -> Clues:
    return {at: value for at, value in clues.items() if at != place}


def _is_solution(judgement: Judgement) -> bool:
    return next(judgement.violations(), None) is None
