"""A system's gates, copied once for each state of a path. Constants fold, and equal gates are shared."""

from typing import NamedTuple

from tollens.circuit.copying import Copier
from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.circuit.system import System


class Moment(NamedTuple):
    chosen: dict[int, int]  # the copies of the inputs and latches that are free here
    arrival: int  # that the path gets here from the state before, or starts here
    target: int


class Unrolling:
    def __init__(self, system: System, target: int, from_start: bool = True) -> None:
        self.circuit = Circuit()
        self.moments: list[Moment] = []
        self._system, self._target, self._from_start = system, target, from_start
        self._last: Copier | None = None

    def extend(self) -> Moment:
        system, circuit = self._system, self.circuit
        chosen: dict[int, int] = {}
        copier = Copier(system.circuit, circuit, lambda leaf: chosen.setdefault(leaf, circuit.input()))
        entry = TRUE
        if self._last is not None:
            copier.bind(system.latches, self._last.each(system.latches.values()))
            entry = self._last.copy(system.step)
        elif self._from_start:
            copier.bind(system.resets, [TRUE if value else FALSE for value in system.resets.values()])
            entry = copier.copy(system.init)
        arrival = circuit.all_of([entry, *copier.each([system.constraint, system.domain])])
        self._last = copier
        self.moments.append(Moment(chosen, arrival, copier.copy(self._target)))
        return self.moments[-1]

    def hit_within(self, states: int) -> int:
        """That a path of at most this many states ends in the target."""
        hit = FALSE
        for moment in reversed([self.extend() for _ in range(states)]):
            hit = self.circuit.both(moment.arrival, self.circuit.either(moment.target, hit))
        return int(hit)
