"""Weighted sums as decision diagrams over the order encoding (Abío and Stuckey 2014).

Unit propagation on them narrows every bound that can be narrowed.
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property, partial
from itertools import accumulate

from tollens.circuit.gates import FALSE, TRUE, Circuit

WIDEST_REDUCTION = 1 << 18  # the sums that can be reached are kept as the bits of one number


class Ladder:
    """An integer in unary: `rungs[i]` says that it is at least `values[i]`. A last rung is FALSE."""

    def __init__(self, values: Sequence[int], rungs: list[int]) -> None:
        self.values = values
        self.rungs = rungs

    def at_least(self, bound: int) -> int:
        return self.rungs[bisect_left(self.values, bound)]

    def scaled(self, factor: int) -> "Ladder":
        if factor == 1:
            return self
        if factor < 0:
            return self.negated.scaled(-factor)
        return Ladder(scale(self.values, factor), self.rungs)

    @cached_property
    def negated(self) -> "Ladder":
        negated = Ladder(scale(self.values[::-1], -1), [-rung for rung in reversed(self.rungs)])
        negated.negated = self
        return negated


def scale(values: Sequence[int], factor: int, offset: int = 0) -> Sequence[int]:
    if isinstance(values, range):
        return range(values.start * factor + offset, values.stop * factor + offset, values.step * factor)
    return [value * factor + offset for value in values]


def pair_clauses(a: Ladder, b: Ladder, bound: int, holds: bool) -> list[int]:
    """Clauses for a + b >= bound, or for its negation: unless a passes a value, b makes up the rest."""
    if not holds:
        a, b, bound = a.negated, b.negated, 1 - bound
    if len(b.values) < len(a.values):
        a, b = b, a
    first = max(0, bisect_left(a.values, bound - b.values[-1]) - 1)
    stop = bisect_left(a.values, bound - b.values[0])
    if stop <= first:
        return []
    clauses = [0] * (3 * (stop - first))
    clauses[0::3] = a.rungs[first + 1 : stop + 1]
    if isinstance(a.values, range) and isinstance(b.values, range) and a.values.step == b.values.step:
        lowest = bisect_left(b.values, bound - a.values[stop - 1])
        rungs = b.rungs[lowest : lowest + stop - first]
        clauses[1::3] = rungs[::-1]
    else:
        clauses[1::3] = [b.at_least(bound - value) for value in a.values[first:stop]]
    return clauses


class Diagram:
    """Bounds on a sum of two ladders or more. A node says that the terms from some level on reach a bound."""

    def __init__(self, circuit: Circuit, terms: Sequence[Ladder]) -> None:
        self._circuit = circuit
        self._terms = terms
        self._lows = list(accumulate(term.values[0] for term in reversed(terms)))[::-1]
        self._highs = list(accumulate(term.values[-1] for term in reversed(terms)))[::-1]
        self._nodes: dict[tuple[int, int], int] = {}

    def at_least(self, bound: int, level: int = 0) -> int:
        if not self._lows[level] < bound <= self._highs[level]:
            return TRUE if bound <= self._lows[level] else FALSE
        if level == len(self._terms) - 1:
            return self._terms[level].at_least(bound)
        if (level, bound) not in self._nodes:
            reached = self._next_sum(level, bound)
            if (level, reached) not in self._nodes:
                self._nodes[level, reached] = self._circuit.clausal(partial(self._clauses, level, reached))
            self._nodes[level, bound] = self._nodes[level, reached]
        return self._nodes[level, bound]

    def _clauses(self, level: int, bound: int, holds: bool) -> list[int]:
        term = self._terms[level]
        if level == len(self._terms) - 2:
            return pair_clauses(term, self._terms[-1], bound, holds)
        clauses: list[int] = []
        first = max(0, bisect_left(term.values, bound - self._highs[level + 1]) - 1)
        for at in range(first, len(term.values)):
            rest = self.at_least(bound - term.values[at], level + 1)
            clauses += (term.rungs[at + 1], rest, 0) if holds else (-term.rungs[at], -rest, 0)
            if rest == TRUE:
                break
        return clauses

    def _next_sum(self, level: int, bound: int) -> int:
        """The least sum from `bound` up that can be reached: all bounds up to it are the same node."""
        if level == 0 or self._highs[1] - self._lows[1] > WIDEST_REDUCTION:
            return bound
        above = self._sums[level] >> bound - self._lows[level]
        return bound + (above & -above).bit_length() - 1

    @cached_property
    def _sums(self) -> list[int]:
        sums = [0] * len(self._terms) + [1]
        for level in range(len(self._terms) - 1, 0, -1):
            values = self._terms[level].values
            for value in values:
                sums[level] |= sums[level + 1] << value - values[0]
        return sums


def diagram_size(terms: Sequence[tuple[int, int]], slack: int) -> int:
    """At most how many clauses a diagram takes, from each term's number of values and its spread.

    `slack` is the distance from the bound to the nearer end of the whole sum's range.
    """
    clauses, nodes, before, after = 0, 1, 0, sum(spread for _, spread in terms)
    for size, spread in terms[:-1]:
        before, after = before + spread, after - spread
        step = max(1, spread // max(1, size - 1))
        edges = nodes * min(size, min(after, slack) // step + 2)
        clauses += edges
        nodes = min(edges, min(before, after, slack) + 1)
    return clauses
