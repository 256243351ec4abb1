"""Unit propagation that goes cheapest first, so that what it finds has the shortest story.

The engine propagates one assumption at a time, as far as it can, and its reasons wander. This is Dijkstra's
algorithm on clauses (Knuth 1977), where the cost of a literal is that of the assumptions behind it: first
the number of rules, then the number of all. Shared assumptions count once, so it is a heuristic.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from heapq import heappop, heappush
from itertools import count, takewhile

CONTRADICTION = 0


class Derivations:
    def __init__(self, literals: Iterable[int], rules: Iterable[int]) -> None:
        self._rules = frozenset(rules)
        self._clauses_with: dict[int, list[list[int]]] = defaultdict(list)
        self._units: list[int] = []
        clause: list[int] = []
        for literal in literals:
            if literal:
                clause.append(literal)
                self._clauses_with[literal].append(clause)
                continue
            if len(clause) <= 1:
                self._units.append(clause[0] if clause else CONTRADICTION)
            clause = []
        self._start(sorted(self._rules))

    def _start(self, assumed: Iterable[int]) -> None:
        self._support: dict[int, frozenset[int]] = {}
        self._cost: dict[int, tuple[int, int]] = {}
        self._reason: dict[int, Sequence[int]] = {}  # the clause that gave each literal
        self._queue: list[tuple[tuple[int, int], int, int, frozenset[int]]] = []
        self._ticket = count()
        for unit in self._units:
            self._offer(unit, frozenset())
        for literal in assumed:
            self.assume(literal)

    def clash(self, assumed: Iterable[int]) -> dict[int, list[int]]:
        """How these alone lead to `CONTRADICTION`: each literal on the way, after those that cause it."""
        afresh = copy(self)
        afresh._start(assumed)
        order = [literal for literal, _ in takewhile(lambda found: found[0] != CONTRADICTION, afresh)]
        needed, causes = {CONTRADICTION}, {}
        for literal in CONTRADICTION, *reversed(order):
            if literal in needed:
                causes[literal] = [-other for other in afresh._reason[literal] if other != literal]
                needed.update(causes[literal])
        return dict(reversed(causes.items()))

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
        self._offer(implied, first.union(*others) if others else first, clause)

    def _offer(self, literal: int, support: frozenset[int], reason: Sequence[int] = ()) -> None:
        cost = len(support & self._rules), len(support)
        if literal not in self._cost or cost < self._cost[literal]:
            self._cost[literal], self._reason[literal] = cost, reason
            heappush(self._queue, (cost, next(self._ticket), literal, support))
