"""A transition system over plain gates: what a state machine and a sequential circuit both become."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from tollens.circuit.copying import Copier, Support
from tollens.circuit.gates import FALSE, TRUE, Circuit, Kind

Path: TypeAlias = list[set[int]]  # for each state, the inputs that are true; for the first, the latches too


class System(NamedTuple):
    """Latches and inputs are inputs of the circuit.

    A latch's next value is a function. Where a step is a relation, that function is an input, and `step`
    says which of its values will do: there may be several, or none.
    """

    circuit: Circuit
    latches: Mapping[int, int]  # each with its next value
    inputs: Sequence[int]
    resets: Mapping[int, bool]  # the first values of some latches
    init: int = TRUE  # what else holds of the first state's latches
    step: int = TRUE  # holds in every state that has a successor
    constraint: int = TRUE  # holds in every state
    domain: int = TRUE  # so does this, but `step` sees to it: no step leads out of the domain

    def cone(self, *targets: int) -> "System":
        """The part that bears on some literals."""
        support = Support(self.circuit)
        found = support.add([*targets, self.init, self.step, self.constraint, self.domain])
        while found:
            found = support.add([self.latches[node] for node in found if node in self.latches])
        kept = set(support.inputs)
        return self._replace(
            latches={latch: following for latch, following in self.latches.items() if latch in kept},
            inputs=[node for node in self.inputs if node in kept],
            resets={latch: value for latch, value in self.resets.items() if latch in kept},
        )

    def size(self, *targets: int) -> int:
        """The gates and leaves in use. The circuit may hold many more."""
        copy, rules = Circuit(), [self.step, self.constraint, self.domain]
        Copier(self.circuit, copy, lambda _: copy.input()).each([*targets, *rules, *self.latches.values()])
        return len(copy)

    def reset_literals(self) -> list[int]:
        return [latch if value else -latch for latch, value in self.resets.items()]

    def run(self, path: Path) -> list[set[int]]:
        """The latches and inputs that are true in each state of a path."""
        return self.run_from({x for x in self.latches if self.resets.get(x, x in path[0])}, path)

    def run_from(self, held: set[int], path: Path) -> list[set[int]]:
        states = []
        for chosen in path:
            states.append(held | (chosen - self.latches.keys()))
            held = self.successor(states[-1])
        return states

    def successor(self, state: set[int]) -> set[int]:
        """The latches that are true next."""
        values = self.values_in(state, self.latches.values())
        return {latch for latch, value in zip(self.latches, values, strict=True) if value}

    def values_in(self, state: set[int], literals: Iterable[int]) -> list[bool]:
        values = Copier(self.circuit, Circuit(), lambda _: FALSE)
        values.bind(state, [TRUE] * len(state))
        return [value == TRUE for value in values.each(literals)]


def conjuncts(circuit: Circuit, literals: Iterable[int]) -> list[int]:
    """The literals, with each "and" taken apart."""
    found: dict[int, bool] = {}
    pending = list(literals)
    while pending:
        if (literal := pending.pop()) not in found:
            found[literal] = literal > 0 and circuit.kind(literal) == Kind.AND
            if found[literal]:
                pending += circuit.operands_of(literal)
    return [literal for literal, opened in found.items() if not opened and literal != TRUE]


def case_split(circuit: Circuit, literal: int) -> tuple[list[int], list[int]]:
    """A literal's conjuncts but for the widest "or" among them, and the ways to meet that."""

    def ways(factor: int) -> list[int]:
        is_or = factor < 0 and circuit.kind(factor) == Kind.AND
        return [-way for way in conjuncts(circuit, [-factor])] if is_or else [factor]

    *others, widest = sorted(conjuncts(circuit, [literal]) or [TRUE], key=lambda factor: len(ways(factor)))
    return others, ways(widest)
