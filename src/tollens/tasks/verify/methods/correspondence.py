"""Latches that never change, or always agree with another (van Eijk 1998).

It supposes that all do, and splits the classes on each counterexample until the rest is inductive. PDR is
poor at such facts: it may count through every value of a register before it sees that one bit is stuck.
"""

from collections.abc import Generator, Mapping
from typing import TypeAlias

from tollens.circuit.copying import Copier
from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.circuit.runs import RandomRuns
from tollens.circuit.system import System
from tollens.solving.search import Search
from tollens.tasks.verify.methods.queries import TICKS_A_GATE, LightQueries

# For some latches, the literal of another, or the constant, that each equals.
Leaders: TypeAlias = dict[int, int]

FIRST_STEPS, FURTHER_STEPS = 256, 16  # of random runs from the start, and from each counterexample
CONFLICTS_A_PAIR = 2000
TICKS_A_LATCH = 30


def correspond(system: System, search: Search) -> Generator[int, None, Leaders]:
    leaders = {latch: TRUE if value else FALSE for latch, value in system.resets.items()}
    runs = RandomRuns(system)
    runs.start_from((), leaders)
    leaders = _split(leaders, system.resets, runs.histories(FIRST_STEPS))
    yield FIRST_STEPS * len(runs) // 2
    leaves, supposed = [*system.latches, *system.inputs], None
    while leaders and leaders is not supposed:
        supposed, circuit = leaders, Circuit()
        leaf_of = dict(zip(circuit.inputs(len(leaves)), leaves, strict=True))
        copier = _merging(system, leaders, circuit, leaf_of)
        following = {TRUE: TRUE, **system.latches}
        differences = {
            latch: circuit.xor(copier.copy(following[latch]), copier.copy(_image(following, leader)))
            for latch, leader in leaders.items()
        }
        rules = copier.each([system.step, system.constraint, system.domain])
        queries = LightQueries(circuit, list(leaf_of), [*rules, *differences.values()], search)
        queries.require(*rules)
        yield TICKS_A_GATE * len(circuit)
        for latch, differ in differences.items():
            if differ == FALSE or leaders.get(latch) != supposed[latch]:
                continue
            possible = queries.can_hold([differ], CONFLICTS_A_PAIR)
            if possible:
                runs.start_from([_image(leaf_of, literal) for literal in queries.solution()], supposed)
                leaders = _split(leaders, system.resets, runs.histories(FURTHER_STEPS))
                yield FURTHER_STEPS * len(runs) // 2 + TICKS_A_LATCH * len(system.latches)
            elif possible is None:
                leaders = {other: leader for other, leader in leaders.items() if other != latch}
            yield queries.new_ticks()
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


def _merging(system: System, leaders: Leaders, circuit: Circuit, leaf_of: Mapping[int, int]) -> Copier:
    images = {TRUE: TRUE} | {leaf: copy for copy, leaf in leaf_of.items()}
    return Copier(system.circuit, circuit, lambda leaf: _image(images, leaders.get(leaf, leaf)))


def _split(leaders: Leaders, resets: Mapping[int, bool], histories: Mapping[int, int]) -> Leaders:
    """Of the latches that part from a leader in the same way, the first leads the others."""
    kept: Leaders = {}
    rebels: dict[tuple[int, int], int] = {}
    for latch, leader in leaders.items():
        if histories[latch] == histories.get(abs(leader), 0):
            kept[latch] = leader
        elif (first := rebels.setdefault((abs(leader), histories[latch]), latch)) != latch:
            kept[latch] = first if resets[first] == resets[latch] else -first
    return kept


def _image(images: Mapping[int, int], literal: int) -> int:
    return images[literal] if literal > 0 else -images[-literal]
