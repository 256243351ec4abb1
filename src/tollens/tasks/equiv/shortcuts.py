"""Ways to settle a sweep's question by more than clauses. They take turns with a sweep that stalls."""

from collections.abc import Callable
from typing import Protocol

from tollens.base.errors import InternalError
from tollens.circuit.copying import Copier
from tollens.circuit.flattening import conjuncts_of, definitions_in, flattened
from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.engine.reasoners.exhaustive import MOST_INPUTS, Cases
from tollens.solving.search import Search

TICKS_A_CONFLICT = 40_000  # several times what one takes: unlike a sweep, this is sure to end
SLICE = 2_000_000
AHEAD = 64  # it starts once the whole is at most this many turns


class Shortcut(Protocol):
    def attempt(self, conflicts: int) -> bytes | bool:
        """After a sweep of so many conflicts: True if the goal cannot hold, or values that make it hold."""

    def certify(self, name: str, statement: str) -> None: ...


class EveryInput:
    """Exhaustive simulation. An input that the goal equates with a formula is computed, and not tried."""

    def __init__(self, search: Search, circuit: Circuit, goal: int) -> None:
        self._search, self._circuit = search, circuit
        self._definitions = definitions_in(circuit, conjuncts_of(circuit, [goal]))
        self._inputs: list[int] = []
        copy = Circuit()

        def free(node: int) -> int:
            self._inputs.append(node)
            return copy.input()

        goal = self._copier(copy, free).copy(goal)
        self._gates = flattened(copy, goal) if len(self._inputs) <= MOST_INPUTS else None
        self._cases = self._gates and Cases(self._gates)

    def _copier(self, target: Circuit, free: Callable[[int], int]) -> Copier:
        def leaf(node: int) -> int:
            return copier.copy(self._definitions[node]) if node in self._definitions else free(node)

        copier = Copier(self._circuit, target, leaf)
        return copier

    def attempt(self, conflicts: int) -> bytes | bool:
        cases, ticks = self._cases, TICKS_A_CONFLICT * (conflicts + 1)
        if not cases or cases.ticks_left > AHEAD * ticks:
            return False
        while ticks > 0 and cases.ticks_left:
            self._search.time_left()
            ticks -= cases.run(SLICE)
        return not cases.ticks_left if cases.found is None else self._search.deeply(self._values)

    def _values(self) -> bytes:
        assert self._cases
        true = {node for at, node in enumerate(self._inputs) if self._cases.found >> at & 1}
        copier = self._copier(Circuit(), lambda node: TRUE if node in true else FALSE)
        return bytes([0, *[value == TRUE for value in copier.each(range(1, len(self._circuit) + 1))]])

    def certify(self, name: str, statement: str) -> None:
        from tollens.check.lemmas.cases import check_never_true
        from tollens.check.verdict import Rejection

        gates = self._gates
        assert gates
        try:
            self._search.deeply(lambda: check_never_true(gates))
        except Rejection as fault:
            raise InternalError(f"the checker rejects a simulation: {fault.cause}") from None
        tried = f"all {2**gates.inputs:,} cases of {len(gates.gates):,} gates"
        self._search.result.certified.append(f"{statement} ({tried} tried again by the checker)")
