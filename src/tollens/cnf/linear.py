"""Linear inequalities beside the clauses of a CNF: what the linear reasoners and their checkers read."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from math import gcd
from typing import NamedTuple, TypeAlias

Terms: TypeAlias = tuple[tuple[int, int], ...]  # pairs of a column and its coefficient, by ascending column


class Rung(NamedTuple):
    """The literal is true exactly when the column is at least the bound."""

    column: int
    bound: int
    literal: int


class Row(NamedTuple):
    """If all the conditions are true, the sum of the terms is at most the bound."""

    terms: Terms
    bound: int
    conditions: tuple[int, ...] = ()


class Equation(NamedTuple):
    """The numbers of two rows that bound one sum from both sides."""

    row: int
    opposite: int


Amount: TypeAlias = tuple[int, int]  # twice a column, plus 1 if it is negated; and a number that is added


class Resource(NamedTuple):
    """At no instant do the tasks that run need more than the capacity. No need is negative."""

    tasks: Sequence[tuple[Amount, Amount, Amount]]  # each a start, a duration and a need
    capacity: Amount
    is_unary: bool = False  # then each task has one duration, and rows already keep each two apart


class LinearSystem:
    """Integer columns, their ties to literals, and rows. It only ever grows, so each has a lasting number."""

    def __init__(self) -> None:
        self.columns: list[tuple[int, int]] = []  # the lowest and the highest value
        self.rungs: list[Rung] = []
        self.rows: list[Row] = []
        self.equations: list[Equation] = []
        self.resources: list[Resource] = []
        self.resources_are_found = False  # those that rules spell out pair by pair
        self.circuits: list[Sequence[Sequence[int | None]]] = []  # each a matrix of columns, one for each arc
        self.objective: tuple[int, int] | None = None  # a row, and the column that it keeps above the cost
        self.idle: set[int] = set()  # rows that the clauses propagate in full
        self.flags: dict[int, int] = {}  # the column of 0 and 1 that each of some variables has
        self.variables: dict[int, int] = {}  # and the way back
        self.recovered: dict[int, Sequence[Sequence[int]]] = {}  # rows found in the CNF, with their clauses
        self._alike: dict[tuple[Terms, int], list[int]] = {}  # rows that differ in their conditions alone

    def add_column(self, low: int, high: int) -> int:
        self.columns.append((low, high))
        return len(self.columns) - 1

    @cached_property
    def zero(self) -> int:
        """A column that is always 0."""
        return self.add_column(0, 0)

    def flag(self, variable: int) -> int:
        if variable not in self.flags:
            column = self.flags[variable] = self.add_column(0, 1)
            self.variables[column] = variable
            self.rungs.append(Rung(column, 1, variable))
        return self.flags[variable]

    def add_rung(self, column: int, bound: int, literal: int) -> None:
        self.rungs.append(Rung(column, bound, literal))

    def choices(self) -> set[int]:
        """The columns of the equations that take just one of several."""
        rows = [self.rows[at] for equation in self.equations for at in equation]
        ones = [
            terms for terms, bound, conditions in rows if bound == 1 and len(terms) > 2 and not conditions
        ]
        return {column for terms in ones if all(factor == 1 for _, factor in terms) for column, _ in terms}

    def times(self) -> list[int]:
        """The columns that are more than flags and keep a distance from one another."""
        starts = {start[0] >> 1 for resource in self.resources for start, _, _ in resource.tasks}
        for terms, _, _ in self.rows:
            if len(terms) == 2 and terms[0][1] == -terms[1][1]:
                starts.update([column for column, _ in terms if column not in self.variables])
        return sorted(starts)

    @property
    def grain(self) -> int:
        """What all durations are multiples of. A search that keeps to it is the same in any unit of time."""
        durations = [duration for resource in self.resources for _, duration, _ in resource.tasks]
        return gcd(*[added if view >> 1 == self.zero else 1 for view, added in durations]) or 1

    def add_row(self, terms: Mapping[int, int], bound: int, conditions: Iterable[int] = ()) -> None:
        if sum([factor * self.columns[column][factor > 0] for column, factor in terms.items()]) > bound:
            self._add(terms, bound, conditions)

    def add_equation(self, terms: Mapping[int, int], total: int, conditions: Sequence[int] = ()) -> None:
        if total or any(terms.values()):
            self._add(terms, total, conditions)
            self._add({column: -factor for column, factor in terms.items()}, -total, conditions)

    def _add(self, terms: Mapping[int, int], bound: int, conditions: Iterable[int]) -> None:
        """In its lowest terms, unless it is there already."""
        divisor = gcd(*terms.values()) or 1
        row = Row(
            tuple(sorted([(column, factor // divisor) for column, factor in terms.items() if factor])),
            bound // divisor,
            tuple(sorted(conditions)),
        )
        alike = self._alike.setdefault((row.terms, row.bound), [])
        if any(self.rows[at].conditions in ((), row.conditions) for at in alike):
            return
        for literal in row.conditions:
            self.flag(abs(literal))
        negated = tuple([(column, -factor) for column, factor in row.terms])
        opposites = self._alike.get((negated, -row.bound), [])
        alike.append(len(self.rows))
        self.rows.append(row)
        # Of several, one with the same conditions is the likeliest to hold at the same time.
        for at in [at for at in opposites if self.rows[at].conditions == row.conditions] or opposites[-2:]:
            self.equations.append(Equation(at, len(self.rows) - 1))

    def add_at_most(self, literals: Sequence[int], most: int, conditions: Iterable[int] = ()) -> None:
        terms: dict[int, int] = {}
        for literal in literals:
            column = self.flag(abs(literal))
            terms[column] = terms.get(column, 0) + (1 if literal > 0 else -1)
            most -= literal < 0
        self.add_row(terms, most, conditions)

    def unconditional(self, row: Row) -> Row:
        """The same in one inequality: each condition that is false makes room for the largest sum."""
        if not row.conditions:
            return row
        terms, bound = dict(row.terms), row.bound
        room = max(
            0, sum([factor * self.columns[column][factor > 0] for column, factor in row.terms]) - bound
        )
        for literal in row.conditions:
            column = self.flags[abs(literal)]
            terms[column] = terms.get(column, 0) + (room if literal > 0 else -room)
            bound += room * (literal > 0)
        return Row(tuple(sorted([term for term in terms.items() if term[1]])), bound)
