"""Latches that never change, or always agree with another (van Eijk 1998).

It supposes that all do, and splits the classes on each counterexample until the rest is inductive. PDR is
poor at such facts: it may count through every value of a register before it sees that one bit is stuck.
"""

from collections.abc import Generator, Mapping
from typing import TypeAlias

from tollens.circuit.copying import Copier
from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.circuit.system import System, conjuncts
from tollens.solving.search import Search
from tollens.tasks.verify.methods.bounded import TICKS_A_STATE, can_hold
from tollens.tasks.verify.methods.frames import OPTIONS
from tollens.tasks.verify.methods.queries import Queries

Leaders: TypeAlias = dict[
    int, int
]  # for some latches, the literal of another, or the constant, that each equals

TICKS_A_LATCH = 30


def correspond(system: System, search: Search) -> Generator[int, None, Leaders]:
    leaders = {latch: TRUE if value else FALSE for latch, value in system.resets.items()}
    while leaders:
        circuit = Circuit()
        copier, leaves = _merging(system, leaders, circuit)
        latches = list({*leaders, *map(abs, leaders.values())} - {TRUE})
        following = dict(zip(latches, copier.each([system.latches[x] for x in latches]), strict=True))
        following[TRUE] = TRUE
        queries = Queries(circuit, search, (), OPTIONS)
        queries.require(*conjuncts(circuit, copier.each([system.step, system.constraint, system.domain])))
        yield TICKS_A_STATE + 10 * len(circuit) + TICKS_A_LATCH * len(latches)
        supposed = leaders
        for latch in supposed:
            while latch in leaders:
                differ = circuit.xor(following[latch], _image(following, leaders[latch]))
                if differ == FALSE or not (yield from can_hold(queries, differ)):
                    break
                values = Copier(circuit, Circuit(), lambda _: FALSE)
                values.bind(leaves, [TRUE if true else FALSE for true in queries.is_true(leaves)])
                leaders = _split(leaders, dict(zip(following, values.each(following.values()), strict=True)))
                yield 3 * len(circuit) + TICKS_A_LATCH * len(latches)
        if leaders is supposed:
            break
    return leaders


def merged(system: System, target: int, leaders: Leaders) -> tuple[System, int]:
    """The system and the target with each latch replaced by its leader. They keep their inputs and paths."""
    circuit = system.circuit
    copier = Copier(circuit, circuit, lambda leaf: leaders.get(leaf, leaf))
    latches = {latch: copier.copy(value) for latch, value in system.latches.items() if latch not in leaders}
    resets = {latch: value for latch, value in system.resets.items() if latch not in leaders}
    target, *rules = copier.each([target, system.init, system.step, system.constraint, system.domain])
    return System(circuit, latches, system.inputs, resets, *rules).cone(target), target


def as_clauses(leaders: Leaders) -> list[list[int]]:
    clauses = [[sign * latch, -sign * leader] for latch, leader in leaders.items() for sign in (1, -1)]
    return [[literal for literal in clause if literal != FALSE] for clause in clauses if TRUE not in clause]


def _merging(system: System, leaders: Leaders, circuit: Circuit) -> tuple[Copier, list[int]]:
    free = [leaf for leaf in (*system.latches, *system.inputs) if leaf not in leaders]
    leaves = circuit.inputs(len(free))
    images = {TRUE: TRUE, **dict(zip(free, leaves, strict=True))}
    return Copier(system.circuit, circuit, lambda leaf: _image(images, leaders.get(leaf, leaf))), leaves


def _split(leaders: Leaders, values: Mapping[int, int]) -> Leaders:
    """Of the latches that part from a leader, the first leads the others."""
    kept: Leaders = {}
    rebels: dict[int, int] = {}  # by old leader: the literal of the new one that used to equal it
    for latch, leader in leaders.items():
        if values[latch] == _image(values, leader):
            kept[latch] = leader
        elif abs(leader) in rebels:
            kept[latch] = _image(rebels, leader)
        else:
            rebels[abs(leader)] = latch if leader > 0 else -latch
    return kept


def _image(images: Mapping[int, int], literal: int) -> int:
    return images[literal] if literal > 0 else -images[-literal]
