"""Core-guided optimisation: OLL with stratification and delayed relaxation (Morgado, Dodaro and
Marques-Silva 2014; Berg and Järvisalo 2017).

The cost is a base plus the weights of the true penalties. A core is a set of penalties that cannot all be
false: its least weight moves into the base, and a counter over it stands for the second, third, … true one.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from tollens.compile.encoders.counting import Totalizer
from tollens.compile.encodings import SMALL_DOMAIN
from tollens.compile.integers.linear import Linear

if TYPE_CHECKING:
    from tollens.tasks.optimise.optimum import Bounds

BUDGET = 2_000  # conflicts before another strategy may have its turn
SHRINKING_BUDGET = 50
LONGEST_SHRUNK = 60


def suits_cores(cost: Linear) -> bool:
    return len(cost.terms) > 2 and all(term.size <= SMALL_DOMAIN for term in cost.terms)


class Penalties:
    """Each is known by the CNF literal that, when assumed, keeps it false."""

    def __init__(self, bounds: "Bounds") -> None:
        self._session = bounds.session
        self.base = bounds.linear.bounds()[0]
        self.weights: Counter[int] = Counter()
        self._gates: dict[int, int] = {}
        self._outputs: dict[int, tuple[Totalizer, int]] = {}
        self._session.compiling(lambda: self._add_terms(bounds.linear))

    def _add_terms(self, cost: Linear) -> None:
        for term, coefficient in cost.terms.items():
            ladder = term.ladder().scaled(coefficient)
            for (below, value), rung in zip(pairwise(ladder.values), ladder.rungs[1:], strict=False):
                self._add(rung, value - below)

    def _add(self, gate: int, weight: int) -> int:
        [assumption] = self._session.lowering.implying([-gate])
        self._gates[assumption] = gate
        self.weights[assumption] += weight
        return assumption

    def pay_for(self, core: list[int]) -> int:
        weight = min(self.weights[assumption] for assumption in core)
        self.base += weight
        for assumption in core:
            self.weights[assumption] -= weight
            if not self.weights[assumption]:
                del self.weights[assumption]
        return weight

    def relax(self, paid: list[tuple[list[int], int]]) -> None:
        for core, weight in paid:
            counted = [self._outputs[assumption] for assumption in core if assumption in self._outputs]
            counted.append(
                (Totalizer(self._session.lowering.circuit, [self._gates[item] for item in core]), 1)
            )
            for counter, count in counted:
                if count < counter.size:
                    self._outputs[self._add(counter.at_least(count + 1), weight)] = counter, count + 1


def core_guided(bounds: "Bounds") -> Iterator[None]:
    session, penalties = bounds.session, Penalties(bounds)
    session.engine.freeze(list(penalties.weights))
    stratum = max(penalties.weights.values(), default=1)
    paid: list[tuple[list[int], int]] = []
    while bounds.open:
        assumptions = [
            assumption for assumption, weight in penalties.weights.most_common() if weight >= stratum
        ]
        answer = session.solve(assumptions, BUDGET)
        if answer is False:
            assert bounds.best is not None
            if core := _shrunk(bounds, session.engine.core()):
                paid.append((core, penalties.pay_for(core)))
            bounds.raise_to(max(bounds.low, penalties.base) if core else bounds.best)
        elif answer:
            bounds.take_solution()
            if paid:
                session.compiling(lambda: penalties.relax(paid))
                paid.clear()
            else:
                lighter = max(
                    (weight for weight in penalties.weights.values() if weight < stratum), default=1
                )
                stratum = max(1, min(lighter, stratum * 2 // 3))
        yield


def _shrunk(bounds: "Bounds", core: list[int]) -> list[int]:
    """Small cores make small counters. A member is dropped if the rest are soon refuted without it."""
    session = bounds.session
    for candidate in list(core) if 1 < len(core) <= LONGEST_SHRUNK else ():
        if (
            candidate in core
            and session.solve([a for a in core if a != candidate], SHRINKING_BUDGET) is False
        ):
            core = session.engine.core()
    return core
