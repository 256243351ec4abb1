"""Core-guided MaxSAT by OLL (Andres et al. 2012; Morgado, Dodaro and Marques-Silva 2014).

The cost is the weight of the true penalties. A core is a set of penalties that cannot all be false: its
least weight is paid at once, and a counter over it stands for the second, third, … true one.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise

from tollens.compile.encoders.counting import Totalizer
from tollens.compile.encodings import SMALL_DOMAIN
from tollens.compile.integers.linear import Linear
from tollens.solving.session import ModelSession

SHRINKING_BUDGET = 50
LONGEST_SHRUNK = 60


def suits_cores(cost: Linear) -> bool:
    return len(cost.terms) > 2 and all(term.size <= SMALL_DOMAIN for term in cost.terms)


def penalties_of(cost: Linear) -> Iterator[tuple[int, int]]:
    """Gates with weights. Those of the true ones add up to what the cost exceeds its least value by."""
    for term, coefficient in cost.terms.items():
        ladder = term.ladder().scaled(coefficient)
        for (below, value), rung in zip(pairwise(ladder.values), ladder.rungs[1:], strict=False):
            yield rung, value - below


class Penalties:
    """Each is known by the CNF literal that, when assumed, keeps it false."""

    def __init__(self, session: ModelSession, weighted_gates: Iterable[tuple[int, int]]) -> None:
        self._session = session
        self.paid = 0
        self.weights: Counter[int] = Counter()
        self._gates: dict[int, int] = {}
        self._outputs: dict[int, tuple[Totalizer, int]] = {}
        session.compiling(lambda: [self._add(gate, weight) for gate, weight in weighted_gates])

    def _add(self, gate: int, weight: int) -> int:
        [assumption] = self._session.lowering.implying([-gate])
        self._gates[assumption] = gate
        self.weights[assumption] += weight
        return assumption

    def pay_for(self, core: list[int]) -> int:
        weight = min(self.weights[assumption] for assumption in core)
        self.paid += weight
        for assumption in core:
            self.weights[assumption] -= weight
            if not self.weights[assumption]:
                del self.weights[assumption]
        return weight

    def relax(self, cores: list[tuple[list[int], int]]) -> None:
        """Let one penalty of each core be true, now that its weight has been paid."""
        self._session.compiling(lambda: self._relax(cores))

    def _relax(self, cores: list[tuple[list[int], int]]) -> None:
        for core, weight in cores:
            counted = [self._outputs[assumption] for assumption in core if assumption in self._outputs]
            counted.append(
                (Totalizer(self._session.lowering.circuit, [self._gates[item] for item in core]), 1)
            )
            for counter, count in counted:
                if count < counter.size:
                    self._add_output(counter, count + 1, weight)

    def _add_output(self, counter: Totalizer, count: int, weight: int) -> None:
        lowering, gate = self._session.lowering, counter.at_least(count)
        [assumption] = lowering.implying([-gate])
        if assumption in self._gates and self._outputs.get(assumption) != (counter, count):
            # Equal gates are shared, but each penalty must lead on to the next output of its own counter.
            shared, gate = gate, lowering.circuit.input()
            lowering.circuit.require([-shared, gate], 0)
        self._outputs[self._add(gate, weight)] = counter, count


def shrunk(session: ModelSession, core: list[int]) -> list[int]:
    """Small cores make small counters. A member is dropped if the rest are soon refuted without it."""
    for candidate in list(core) if 1 < len(core) <= LONGEST_SHRUNK else ():
        if (
            candidate in core
            and session.solve([a for a in core if a != candidate], SHRINKING_BUDGET) is False
        ):
            core = session.engine.core()
    return core
