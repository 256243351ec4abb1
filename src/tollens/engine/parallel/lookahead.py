# cython: infer_types=True, cdivision=True, boundscheck=False, wraparound=False, initializedcheck=False
# cython: auto_pickle=False
"""Chooses the variable to split a cube on, by trying both values of each candidate (after Heule's march).

It shares nothing with the CDCL engine. Watches would hide the clauses that a value shortens, and those are
the measure, so here each clause counts its literals. Inside, variable v has the literals 2v and 2v + 1.
"""

from array import array
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import cython

SATISFIED = cython.declare(cython.int, 1 << 16)  # added to a clause's count for each true literal
LONGEST = (1 << 15) - 1  # a longer clause would overflow its count, and says nothing about where to split
WEIGHED = cython.declare(cython.int, 12)  # nor is one of more open literals than this worth weighing
DECAY = 0.2  # a clause weighs this much of one that is a literal shorter
CANDIDATES = 200
PATIENCE = cython.declare(cython.longlong, 20_000_000)  # clause visits, after which the best so far will do


class Sighting(NamedTuple):
    """What the look-ahead saw below a cube."""

    literal: int  # to split on, in the sign more likely to have a solution; 0 if there is none
    assigned: int  # variables that have a value, by propagation or because the other value fails
    refuted: bool


@cython.final
@cython.cclass
class Lookahead:
    """For flat clauses. With `allowed`, only those variables are split on."""

    _names: list[int]
    _numbers: dict[int, int]
    _allowed: list[int]
    _literals: cython.int[::1]
    _clause_starts: cython.longlong[::1]
    _occurrences: cython.int[::1]
    _occurrence_starts: cython.longlong[::1]
    _counts: cython.int[::1]  # of each clause: its literals that are not false, and SATISFIED for each true
    _values: cython.schar[::1]
    _trail: cython.int[::1]
    _pull: cython.double[::1]  # of each literal: the weight of the open clauses that have it, over the mean
    _weights: cython.double[::1]  # by length
    _clauses: cython.int
    _size: cython.int
    _propagated: cython.int
    _root: cython.int  # the length of the trail without a cube, or -1 if the clauses contradict each other
    _ticks: cython.longlong

    def __init__(self, flat: Any, allowed: Iterable[int] | None = None) -> None:
        self._names = sorted(set(map(abs, set(flat))) - {0})
        self._numbers = {name: number for number, name in enumerate(self._names)}
        names = self._names if allowed is None else sorted(self._numbers.keys() & allowed)
        self._allowed = [self._numbers[name] for name in names]
        size = 2 * len(self._names) + 1  # a view cannot be empty
        self._values, self._trail = _zeros("b", size), _zeros("i", size)
        self._pull = _zeros("d", size)
        self._weights = array("d", [DECAY ** (length - 2) for length in range(WEIGHED + 1)])
        self._load(flat)
        self._index()
        self._root = self._size if self._assert_units() else -1

    def examine(self, cube: Sequence[int]) -> Sighting:
        """The cube's variables must be in the clauses."""
        if self._root < 0 or not self._enter(cube):
            return Sighting(0, self._size, True)
        while candidates := self._preselect():
            view: cython.int[::1] = array("i", candidates)
            with cython.nogil:
                best = self._choose(view)
            if best == -2:
                return Sighting(0, self._size, True)
            if best >= 0:
                name = self._names[best >> 1]
                return Sighting(-name if best & 1 else name, self._size - self._root, False)
        return Sighting(0, self._size - self._root, False)

    @cython.cfunc
    def _load(self, flat: Any) -> cython.void:
        literals, starts = array("i"), array("q", [0])
        clause: dict[int, Any] = {}
        for name in flat:
            if name:
                clause[self._literal(name)] = None
                continue
            if len(clause) <= LONGEST and clause.keys().isdisjoint([lit ^ 1 for lit in clause]):
                literals.extend(clause)
                starts.append(len(literals))
            clause.clear()
        literals.append(0)
        self._literals, self._clause_starts, self._clauses = literals, starts, len(starts) - 1

    @cython.cfunc
    def _index(self) -> cython.void:
        total = self._clause_starts[self._clauses]
        sizes: cython.longlong[::1] = _zeros("q", len(self._values))
        for at in range(total):
            sizes[self._literals[at]] += 1
        # Each list is filled from its end, which leaves its start behind.
        self._occurrence_starts = array("q", accumulate(sizes))
        self._occurrences, self._counts = _zeros("i", total + 1), _zeros("i", self._clauses + 1)
        for clause in range(self._clauses - 1, -1, -1):
            for at in range(self._clause_starts[clause], self._clause_starts[clause + 1]):
                lit = self._literals[at]
                self._occurrence_starts[lit] -= 1
                self._occurrences[self._occurrence_starts[lit]] = clause
                self._counts[clause] += 1

    @cython.cfunc
    def _literal(self, name: cython.int) -> cython.int:
        return 2 * self._numbers[abs(name)] + (name < 0)

    @cython.cfunc
    def _assert_units(self) -> cython.bint:
        for clause in range(self._clauses):
            start = self._clause_starts[clause]
            length = self._clause_starts[clause + 1] - start
            if length == 0 or (length == 1 and not self._assume(self._literals[start])):
                return False
        return True

    @cython.cfunc
    def _enter(self, cube: Any) -> cython.bint:
        self._undo(self._root)
        self._ticks = 0
        for name in cube:  # noqa: SIM110 (a C function can have no generator)
            if not self._assume(self._literal(name)):
                return False
        return True

    @cython.cfunc
    def _preselect(self) -> list[int]:
        """Preselection: the open variables with the most weight in both signs."""
        with cython.nogil:
            self._weigh_literals()
        ranked = []
        var: cython.int
        for var in self._allowed:
            positive, negative = self._pull[2 * var], self._pull[2 * var + 1]
            if positive or negative:
                ranked.append((-_balance(positive, negative), var))
        ranked.sort()
        return [pair[1] for pair in ranked[:CANDIDATES]]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _weigh_literals(self) -> cython.void:
        self._pull[:] = 0
        total: cython.double = 0
        for clause in range(self._clauses):
            if self._counts[clause] < SATISFIED:
                weight = self._weights[min(self._counts[clause], WEIGHED)]
                for at in range(self._clause_starts[clause], self._clause_starts[clause + 1]):
                    if not self._values[self._literals[at]]:
                        self._pull[self._literals[at]] += weight
                        total += weight
        if total:
            scale: cython.double = (self._pull.shape[0] - 1 - 2 * self._size) / total
            for lit in range(self._pull.shape[0]):
                self._pull[lit] *= scale

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _choose(self, candidates: cython.int[::1]) -> cython.int:
        """The best literal; -1 if failed literals were assigned; -2 if a variable fails both ways."""
        best: cython.int = -1
        highest: cython.double = -1
        size = self._size
        for at in range(candidates.shape[0]):
            lit: cython.int = 2 * candidates[at]
            if self._values[lit]:
                continue
            positive = self._look(lit)
            negative = self._look(lit + 1) if positive >= 0 else 0.0
            if positive < 0 or negative < 0:
                if not self._assume(lit + (positive < 0)):
                    return -2
            elif _balance(positive, negative) > highest:
                highest, best = _balance(positive, negative), lit + (negative < positive)
            if self._ticks > PATIENCE and best >= 0 and not self._values[best]:
                return best
        return best if self._size == size else -1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _look(self, lit: cython.int) -> cython.double:
        """The weight of the clauses that a literal shortens and leaves open, or -1 if it fails."""
        start = self._size
        measure: cython.double = -1
        if self._assume(lit):
            measure = 0
            for step in range(start, self._size):
                false = self._trail[step] ^ 1
                for at in range(self._occurrence_starts[false], self._occurrence_starts[false + 1]):
                    if self._counts[self._occurrences[at]] <= WEIGHED:
                        measure += self._weight_of(self._occurrences[at])
        self._undo(start)
        return measure

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _weight_of(self, clause: cython.int) -> cython.double:
        """A clause counts for more if satisfying it would shorten many others."""
        pull: cython.double = 0
        for at in range(self._clause_starts[clause], self._clause_starts[clause + 1]):
            if not self._values[self._literals[at]]:
                pull += self._pull[self._literals[at] ^ 1]
        return self._weights[self._counts[clause]] * pull / self._counts[clause]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _assume(self, lit: cython.int) -> cython.bint:
        """Make a literal true and propagate. False on a conflict."""
        if self._values[lit]:
            return self._values[lit] > 0
        self._assign(lit)
        consistent: cython.bint = True
        while consistent and self._propagated < self._size:
            true = self._trail[self._propagated]
            self._propagated += 1
            self._add_to_counts(true, SATISFIED)
            for at in range(self._occurrence_starts[true ^ 1], self._occurrence_starts[(true ^ 1) + 1]):
                clause = self._occurrences[at]
                self._counts[clause] -= 1
                if self._counts[clause] < 2 and consistent:
                    consistent = self._force_last(clause)
        return consistent

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _force_last(self, clause: cython.int) -> cython.bint:
        for at in range(self._clause_starts[clause], self._clause_starts[clause + 1]):
            lit = self._literals[at]
            if self._values[lit] >= 0:
                if not self._values[lit]:
                    self._assign(lit)
                return True
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _assign(self, lit: cython.int) -> cython.void:
        self._values[lit], self._values[lit ^ 1] = 1, -1
        self._trail[self._size] = lit
        self._size += 1

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _undo(self, size: cython.int) -> cython.void:
        while self._size > size:
            self._size -= 1
            lit = self._trail[self._size]
            self._values[lit] = self._values[lit ^ 1] = 0
            if self._size < self._propagated:
                self._add_to_counts(lit, -SATISFIED)
                self._add_to_counts(lit ^ 1, 1)
        self._propagated = size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _add_to_counts(self, lit: cython.int, amount: cython.int) -> cython.void:
        start, end = self._occurrence_starts[lit], self._occurrence_starts[lit + 1]
        self._ticks += end - start
        for at in range(start, end):
            self._counts[self._occurrences[at]] += amount


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _balance(positive: cython.double, negative: cython.double) -> cython.double:
    """The product favours variables that help on both sides. The sum breaks ties."""
    return 1024 * positive * negative + positive + negative


def _zeros(kind: str, size: int) -> Any:
    return array(kind, [0]) * size
