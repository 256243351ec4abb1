"""Questions about a circuit's gates. Only the gates that a question needs reach the solver."""

from collections.abc import Iterable, Mapping, Sequence

from tollens.circuit.gates import Circuit
from tollens.circuit.tseitin import Encoder
from tollens.engine.cones.solver import ConeSolver
from tollens.engine.cones.wiring import Wiring
from tollens.solving.search import REPORTED, Search

NO_LIMIT = 2**31
TICKS_A_GATE = 60  # for copying it and setting the light solver up
TICKS_A_QUESTION = 300  # outside the solver


class LightQueries:
    """For many easy questions. Each is about some of the `roots`, and its solution may leave leaves open."""

    def __init__(self, circuit: Circuit, leaves: Sequence[int], roots: Iterable[int], search: Search) -> None:
        self._wiring, self._search = Wiring(circuit, leaves, roots), search
        self._solver = ConeSolver(self._wiring, search.time_left)
        self.can_hold, self.solution = self._solver.can_hold, self._solver.solution

    def require(self, *literals: int) -> None:
        for literal in literals:
            self._solver.require(self._wiring.lit(literal), 0)

    def new_ticks(self) -> int:
        return TICKS_A_QUESTION + self._solver.new_work(self._search.effort)


class Queries(dict[int, int]):
    """For hard questions about a circuit that grows. Maps a literal of the circuit to one of the engine."""

    def __init__(self, circuit: Circuit, search: Search) -> None:
        self.engine = search.plain_engine()
        self._search = search
        self._encoder = Encoder(circuit, True, NO_LIMIT)
        self._waiting = self._encoder.output  # clauses that the engine is yet to see
        self._counted = dict.fromkeys([*REPORTED, "ticks"], 0)

    def __missing__(self, literal: int) -> int:
        self[literal] = known = self._encoder.implying([literal])[0]
        return known

    def require(self, *literals: int) -> None:
        for literal in literals:
            self.add([self[literal]])

    def add(self, clause: Iterable[int]) -> None:
        self._waiting.extend(clause)
        self._waiting.append(0)

    def solve(self, assumptions: list[int], conflicts: int | None = None) -> bool | None:
        """None only if the conflicts ran out."""
        if self._waiting:
            self.engine.add_clauses(self._waiting)
            del self._waiting[:]
        answer: bool | None = self.engine.solve(
            assumptions, timeout=self._search.time_left(), conflicts=conflicts
        )
        if answer is None and conflicts is None:
            raise TimeoutError
        return answer

    def is_true(self, leaves: Iterable[int]) -> list[bool]:
        return [self.engine.value(literal) for literal in self._encoder.numbered(leaves)]

    def true_among(self, leaves: Mapping[int, int]) -> set[int]:
        """The keys of the leaves that are true."""
        return {key for key, true in zip(leaves, self.is_true(leaves.values()), strict=True) if true}

    def new_ticks(self) -> int:
        """The engine's work since the last call, which is also added to the search's effort."""
        before, self._counted = self._counted, self.engine.statistics()
        for name in REPORTED:
            self._search.effort[name] += self._counted[name] - before[name]
        return self._counted["ticks"] - before["ticks"]
