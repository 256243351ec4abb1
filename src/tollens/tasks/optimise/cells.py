"""The model's variables as a neighbourhood search sees them: which lie near, and how to keep them."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from itertools import pairwise
from math import inf
from random import Random
from typing import Any, TypeAlias

from tollens.cnf.disjunctions import precedences
from tollens.cnf.names import Cell as Spelling
from tollens.cnf.names import Flag, Ladder, OneHot, holds, places
from tollens.compile.integers.variable import Variable
from tollens.solving.objective import Found
from tollens.tasks.optimise.workers import NativeWorker

Cell: TypeAlias = int  # its place among all the cells that have a choice
Order: TypeAlias = Callable[[Found], Sequence[Cell]]


class Cells:
    def __init__(self, worker: NativeWorker, random: Random) -> None:
        self._worker, self._random = worker, random
        session = worker.objective.session
        self._system, columns = worker.objective.sums.system, worker.objective.columns
        self._spellings: list[Spelling] = []
        self._columns: dict[Cell, int] = {}  # of those that are native
        self._indices: list[list[tuple[int, object]]] = []  # each with its axis
        self._of_column: dict[int, Cell] = {}
        for declaration, named in zip(
            session.lowering.expansion.declarations, worker.objective.names, strict=True
        ):
            for unknown, spelling, place in zip(
                declaration.cells, named.cells, places(named.axes), strict=True
            ):
                cell = len(self._spellings)
                if isinstance(unknown, Variable) and unknown in columns:
                    self._of_column[columns[unknown]] = cell
                    if unknown.is_native:
                        self._columns[cell] = columns[unknown]
                if literals := _literals_of(spelling):
                    flags = [self._system.flags.get(abs(literal)) for literal in literals]
                    self._of_column |= {column: cell for column in flags if column is not None}
                elif cell not in self._columns:
                    continue
                self._spellings.append(spelling)
                self._indices.append(list(enumerate(place)))
        self._all = list(range(len(self._spellings)))
        self._times = {self._of_column[each] for each in self._system.times() if each in self._of_column}
        self._found: Found | None = None
        self._fixed = 0  # how many variables the engine had fixed then
        self._values: dict[Cell, Any] = {}
        self._kept: dict[Cell, list[int]] = {}

    def orders(self) -> list[Order]:
        orders: list[Order] = [self.at_random, self.by_rules]
        if any(len(indices) > 1 for indices in self._indices):
            orders.append(self.by_index)
        if not all(isinstance(spelling, Flag) for spelling in self._spellings):
            orders.append(self.by_value)
        if self._system.circuits:
            orders.append(self.along_circuit)
        return orders

    def at_random(self, found: Found) -> list[Cell]:
        random = self._random.random
        return sorted(self._all, key=lambda _: random())

    def by_index(self, found: Found) -> list[Cell]:
        """Whole rows or whole columns of the arrays: neighbouring ones, or any."""
        axis, _ = self._random.choice(
            max(self._random.sample(self._indices, min(9, len(self._indices))), key=len)
        )
        keys = list(dict.fromkeys([each[axis] for each in self._indices if axis < len(each)]))
        if self._random.random() < 0.5:
            self._random.shuffle(keys)
        middle = self._random.randrange(len(keys))
        ranks = {key: abs(at - middle) for at, key in enumerate(keys)}
        return self._sorted(
            lambda cell: min([ranks.get(each, len(keys)) for each in self._indices[cell]], default=0)
        )

    def by_value(self, found: Found) -> list[Cell]:
        """A window of time; or, where values are names, all that have one of a few."""
        values = self._values
        if self._columns:
            middle = values[self._random.choice(list(self._columns))]
            return self._sorted(lambda cell: abs(values[cell] - middle) if cell in self._columns else inf)
        ranks: dict[object, float] = defaultdict(self._random.random)
        return self._sorted(lambda cell: ranks[values[cell]])

    def by_reduced_cost(self, found: Found) -> list[Cell]:
        """Those that the relaxation would change, and then those that it could change at little cost."""
        assert self._worker.relaxation is not None
        regrets, random = self._regrets, self._random.random
        for column, (value, cost) in self._worker.relaxation.advice().items() if not regrets else ():
            if (cell := self._of_column.get(column)) is not None and column < len(found.columns):
                is_taken = found.columns[column] and isinstance(self._spellings[cell], OneHot)
                regret = 0 if abs(value - found.columns[column]) > 0.1 else inf if is_taken else abs(cost)
                regrets[cell] = min(regret, regrets.get(cell, inf))
        ranked = self._sorted(lambda cell: regrets.get(cell, inf))
        return [
            cell
            for _, cell in sorted(
                [((rank + len(ranked) / 8) * random(), cell) for rank, cell in enumerate(ranked)]
            )
        ]

    def along_circuit(self, found: Found) -> list[Cell]:
        """A few stretches of the tour."""
        arcs = self._random.choice(self._system.circuits)
        taken = [
            next((v, arc) for v, arc in enumerate(row) if arc is not None and found.columns[arc])
            for row in arcs
        ]
        heads = self._random.sample(range(len(arcs)), self._random.randint(1, 3))
        ranks: dict[Cell | None, int] = {}
        for step in range(len(arcs)):
            for head in heads:
                ranks.setdefault(self._of_column.get(taken[head][1]), step)
            heads = [taken[head][0] for head in heads]
        return self._sorted(lambda cell: ranks.get(cell, len(arcs)))

    def by_rules(self, found: Found) -> list[Cell]:
        """Outwards from one cell, through the rules that they share."""
        rules, random, open_cells = self._rules, self._random, set(self._all)
        reached: dict[Cell, None] = {}
        frontier: list[Cell] = []
        for start in self.at_random(found):
            frontier.append(start)
            while frontier and 2 * len(reached) < len(self._all):
                cell = frontier.pop(random.randrange(min(len(frontier), 8)))
                if cell not in reached:
                    reached[cell] = None
                    for rule in random.sample(rules[cell], min(2, len(rules[cell]))):
                        frontier += [
                            each
                            for each in (rule if len(rule) < 30 else random.choices(rule, k=30))
                            if each in open_cells
                        ]
            reached[start] = None
        return [cell for cell in reached if cell in open_cells]

    @cached_property
    def _rules(self) -> list[list[list[Cell]]]:
        """For each cell, the cells of each row that it is in."""
        rules: list[list[list[Cell]]] = [[] for _ in self._spellings]
        for row in self._system.rows:
            members = list({self._of_column[column] for column, _ in row.terms if column in self._of_column})
            for cell in members if 1 < len(members) < len(rules) else ():
                rules[cell].append(members)
        return rules

    def _sorted(self, key: Callable[[Cell], float]) -> list[Cell]:
        random = self._random.random
        return sorted(self._all, key=lambda cell: (key(cell), random()))

    def keeping(self, found: Found, free: Collection[Cell]) -> list[int]:
        """Assumptions that keep the other cells as they are. Of tasks on a machine only the order is kept."""
        kept = [literal for cell in self._all if cell not in free for literal in self._kept[cell]]
        for machine in self._machines:
            tasks = sorted([cell for cell in machine if cell not in free], key=self._values.__getitem__)
            kept += [
                self._before[pair]
                for pair in pairwise(tasks)
                if pair in self._before and holds(self._before[pair], found.assignment)
            ]
        for cell, column in self._columns.items():
            if cell not in free and cell not in self._sequenced:
                kept.append(-self._worker.at_least(column, self._values[cell] + self._worker.objective.grain))
                if cell not in self._times:
                    kept.append(self._worker.at_least(column, self._values[cell]))
        return kept

    @cached_property
    def _before(self) -> dict[tuple[Cell, Cell], int]:
        known = self._of_column
        found = precedences(self._system).values()
        return {
            (known[a], known[b]): literal
            for literal, a, b, gap in found
            if a in known and b in known and gap > 0 and abs(literal) <= self._worker.objective.variables
        }

    @cached_property
    def _machines(self) -> list[list[Cell]]:
        machines = [each.tasks for each in self._system.resources if each.is_unary]
        starts = [[start[0] >> 1 for start, _, _ in tasks] for tasks in machines]
        return [[self._of_column[each] for each in machine if each in self._of_column] for machine in starts]

    @cached_property
    def _sequenced(self) -> set[Cell]:
        return {cell for machine in self._machines for cell in machine}

    def read(self, found: Found) -> None:
        """Take the solution to start from, and leave out the cells that have no choice left."""
        engine = self._worker.engine
        fixed = engine.statistics()["fixed"]
        if found is self._found and 10 * fixed <= 11 * self._fixed:
            return
        self._found, self._fixed = found, fixed
        self._worker.overhead += 300 * len(self._all)
        self._regrets: dict[Cell, float] = {}
        for cell in self._all:
            spelling = self._spellings[cell]
            self._kept[cell] = [each for each in _keeping(spelling, found) if engine.fixed(each) is None]
            column = self._columns.get(cell)
            self._values[cell] = spelling.read(found.assignment) if column is None else found.columns[column]
        self._all = [
            cell
            for cell in self._all
            if cell in self._columns
            or any(engine.fixed(each) is None for each in _literals_of(self._spellings[cell]))
        ] or self._all


def _literals_of(spelling: Spelling) -> Sequence[int]:
    return [spelling.literal] if isinstance(spelling, Flag) else spelling.literals


def _keeping(spelling: Spelling, found: Found) -> list[int]:
    """The fewest literals that fix a cell."""
    literals = _literals_of(spelling)
    true = [literal for literal in literals if holds(literal, found.assignment)]
    if isinstance(spelling, OneHot):
        return true
    if isinstance(spelling, Ladder):
        return [*true[-1:], *[-literal for literal in literals[len(true) : len(true) + 1]]]
    return [literal if literal in true else -literal for literal in literals]
