"""Unit propagation that goes cheapest first, so that what it finds has the shortest story.

The engine propagates one assumption at a time, as far as it can, and its reasons wander. This is Dijkstra's
algorithm on clauses (Knuth 1977), where the cost of a literal is that of the assumptions behind it: first
the number of rules, then the number of all. Shared assumptions count once, so it is a heuristic.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import count

CONTRADICTION = 0


class Derivations:
    def __init__(self, literals: Iterable[int], rules: Iterable[int]) -> None:
        self._rules = frozenset(rules)
        self._clauses_with: dict[int, list[list[int]]] = defaultdict(list)
        self._support: dict[int, frozenset[int]] = {}
        self._cost: dict[int, tuple[int, int]] = {}
        self._queue: list[tuple[tuple[int, int], int, int, frozenset[int]]] = []
        self._ticket = count()
        clause: list[int] = []
        for literal in literals:
            if literal:
                clause.append(literal)
                self._clauses_with[literal].append(clause)
                continue
            if len(clause) <= 1:
                self._offer(clause[0] if clause else CONTRADICTION, frozenset())
            clause = []
        for rule in sorted(self._rules):
            self.assume(rule)

    def assume(self, literal: int) -> None:
        """What has been derived already is derived again if this makes it cheaper."""
        self._offer(literal, frozenset([literal]))

    def __iter__(self) -> Iterator[tuple[int, frozenset[int]]]:
        """Literals and the assumptions behind them, going on from where the last iteration stopped."""
        while self._queue:
            cost, _, literal, support = heappop(self._queue)
            if cost == self._cost[literal]:
                self._support[literal] = support
                for clause in self._clauses_with.get(-literal, ()):
                    self._fire(clause)
                yield literal, support

    def _fire(self, clause: list[int]) -> None:
        supports, implied = self._support, CONTRADICTION
        for literal in clause:
            if -literal not in supports:
                if implied:
                    return
                implied = literal
        first, *others = [supports[-literal] for literal in clause if literal != implied]
        self._offer(implied, first.union(*others) if others else first)

    def _offer(self, literal: int, support: frozenset[int]) -> None:
        cost = len(support & self._rules), len(support)
        if literal not in self._cost or cost < self._cost[literal]:
            self._cost[literal] = cost
            heappush(self._queue, (cost, next(self._ticket), literal, support))
