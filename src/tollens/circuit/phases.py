"""Phase abstraction (Bjesse and Kukula 2005).

Clock dividers, rotating pointers and the like go round in a cycle whatever the inputs are. If a whole cycle
is taken as one step, they are constants.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from tollens.circuit.copying import Copier
from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.circuit.system import Path, System

Cube: TypeAlias = tuple[int, ...]  # literals of latches


class Orbit(NamedTuple):
    """Every run passes through the cubes of the stem, and then through those of the cycle for ever."""

    stem: Sequence[Cube]
    cycle: Sequence[Cube]


def ternary_run(system: System) -> Iterator[Cube]:
    """What is known of each state, when no input is."""
    cube = tuple(system.reset_literals())
    while True:
        yield cube
        copier = _with_unknown_leaves(system.circuit)
        copier.bind(map(abs, cube), [TRUE if literal > 0 else FALSE for literal in cube])
        values = zip(system.latches, copier.each(system.latches.values()), strict=True)
        cube = tuple(latch if value == TRUE else -latch for latch, value in values if value in (TRUE, FALSE))


def _with_unknown_leaves(circuit: Circuit) -> Copier:
    copy = Circuit()
    return Copier(circuit, copy, lambda _: copy.input())


class Folding:
    """A system whose first step is the stem, and each later one the cycle. It has the same fair runs."""

    def __init__(self, system: System, justice: Sequence[int], orbit: Orbit) -> None:
        self._original, self._circuit = system, (circuit := Circuit())
        self._held = held = {latch: circuit.input() for latch in system.latches}
        self._stem, self._cycle = stem, cycle = self._pass(orbit.stem), self._pass(orbit.cycle)
        first = circuit.input()
        latches = {held[x]: circuit.choice(first, stem.after[x], cycle.after[x]) for x in held}
        self.justice = [circuit.any_of([copier.copy(x) for copier in cycle.copiers]) for x in justice]
        self.system = System(
            circuit,
            {first: FALSE, **latches},
            [copy for inputs in (*stem.inputs, *cycle.inputs) for copy in inputs.values()],
            {first: True} | {held[latch]: value for latch, value in system.resets.items()},
            Copier(system.circuit, circuit, held.__getitem__).copy(system.init),
            circuit.choice(first, stem.allowed, cycle.allowed),
        ).cone(*self.justice)

    def unfolded(self, path: Path) -> Path:
        steps = [
            {leaf for leaf, copy in inputs.items() if copy in chosen}
            for at, chosen in enumerate(path)
            for inputs in (self._cycle if at else self._stem).inputs
        ]
        return [steps[0] | {latch for latch, copy in self._held.items() if copy in path[0]}, *steps[1:]]

    def _pass(self, cubes: Sequence[Cube]) -> "_Pass":
        system, circuit = self._original, self._circuit
        copiers, inputs, rules, held = [], [], [], self._held
        for cube in cubes:
            inputs.append({leaf: circuit.input() for leaf in system.inputs})
            known = {abs(literal): TRUE if literal > 0 else FALSE for literal in cube}
            copiers.append(copier := Copier(system.circuit, circuit, (held | known | inputs[-1]).__getitem__))
            rules += copier.each([system.step, system.constraint, system.domain])
            held = dict(zip(system.latches, copier.each(system.latches.values()), strict=True))
        return _Pass(copiers, inputs, circuit.all_of(rules), held)


class _Pass(NamedTuple):
    copiers: list[Copier]  # for each step
    inputs: list[dict[int, int]]  # likewise
    allowed: int
    after: dict[int, int]  # by latch
