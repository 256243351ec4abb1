"""Core-guided MaxSAT by OLL (Andres et al. 2012; Morgado, Dodaro and Marques-Silva 2014).

A wish is a CNF literal that costs its weight when it is false. A core is a set of wishes that cannot all
hold: its least weight is paid at once, and a counter over it stands for the second, third, … that fails.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Protocol

from tollens.solving.protocols import Solver
from tollens.tasks.optimise.totalizer import Totalizer

CORE_CONFLICTS = 2_000  # for one core, before another strategy may have its turn
SHRINKING_CONFLICTS = 50
LONGEST_SHRUNK = 60


class Oracle(Protocol):
    """A session. Counters and hardened wishes go to its engine alone, and leave its CNF as it is."""

    @property
    def engine(self) -> Solver: ...
    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None: ...


class Costs(Protocol):
    """What is known of the cost. Other strategies may improve it between two slices."""

    @property
    def best(self) -> int | None: ...
    @property
    def low(self) -> int: ...
    def raise_to(self, low: int) -> None: ...
    def take_solution(self) -> int:
        """Check the engine's solution, keep it if it is the best so far, and give its cost."""


class CoreSearch:
    """Minimises `base` plus the weights of the false wishes. `fresh` gives an unused variable.

    A solution must be known already. The engine is left with the better ones, and perhaps no others.
    """

    def __init__(
        self,
        oracle: Oracle,
        fresh: Callable[[], int],
        base: int,
        wishes: Iterable[tuple[int, int]],
        costs: Costs,
    ) -> None:
        self._oracle, self._fresh, self._costs = oracle, fresh, costs
        self.paid = base
        self.weights: dict[int, int] = {}
        self._counted: dict[int, tuple[Totalizer, int]] = {}  # the wishes that fewer than so many fail
        for wish, weight in wishes:
            self.weights[wish] = self.weights.get(wish, 0) + weight

    def slices(self) -> Iterator[None]:
        """Raise the lower bound until it meets the best cost. Each slice takes few conflicts."""
        oracle, costs, weights = self._oracle, self._costs, self.weights
        assert costs.best is not None
        oracle.engine.freeze(list(weights))
        stratum = max(weights.values(), default=1)
        unrelaxed: list[tuple[list[int], int]] = []
        while costs.low < costs.best:
            assumed = sorted([w for w in weights if weights[w] >= stratum], key=lambda w: -weights[w])
            answer = oracle.solve(assumed, CORE_CONFLICTS)
            if answer is False:
                if core := self._shrunk(oracle.engine.core()):
                    unrelaxed.append((core, self._pay_for(core)))
                costs.raise_to(min(max(costs.low, self.paid), costs.best) if core else costs.best)
            elif answer:
                costs.take_solution()
                if unrelaxed:
                    self._relax(unrelaxed)
                    unrelaxed.clear()
                else:
                    costs.raise_to(min(max(costs.low, self.paid), costs.best))
                    lighter = max((weight for weight in weights.values() if weight < stratum), default=1)
                    stratum = max(1, min(lighter, stratum * 2 // 3))
            yield

    def _pay_for(self, core: list[int]) -> int:
        weight = min(self.weights[wish] for wish in core)
        self.paid += weight
        for wish in core:
            self.weights[wish] -= weight
            if not self.weights[wish]:
                del self.weights[wish]
        return weight

    def _relax(self, cores: list[tuple[list[int], int]]) -> None:
        clauses: list[int] = []
        for core, weight in cores:
            counted = [self._counted[wish] for wish in core if wish in self._counted]
            for counter, count in *counted, (Totalizer([-wish for wish in core]), 1):
                if count < counter.size:
                    counter.grow(count + 1, self._fresh, clauses)
                    wish = -counter.outputs[count]
                    self.weights[wish] = self.weights.get(wish, 0) + weight
                    self._counted[wish] = counter, count + 1
        self._oracle.engine.add_clauses(array("i", clauses))

    def _shrunk(self, core: list[int]) -> list[int]:
        """Small cores make small counters. A member is dropped if the rest are soon refuted without it."""
        for wish in list(core) if 1 < len(core) <= LONGEST_SHRUNK else ():
            if (
                wish in core
                and self._oracle.solve([w for w in core if w != wish], SHRINKING_CONFLICTS) is False
            ):
                core = self._oracle.engine.core()
        return core
