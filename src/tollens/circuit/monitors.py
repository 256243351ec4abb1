"""Latches that watch a system, so that a question about its endless runs becomes one about reaching a state.

A run is fair if each literal of `justice` holds in it again and again. A monitor starts to watch in the first
state in which its input `start` is true. From there on each step must meet `steady`, which loses no fair run
if they all meet it in the end. A monitor's gates go into the system's own circuit.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from tollens.circuit.gates import TRUE
from tollens.circuit.system import System


class Monitor(NamedTuple):
    system: System
    start: int
    targets: Sequence[int]  # if any one of them cannot be reached, no run is fair


def watch_for_loop(system: System, justice: Sequence[int], steady: int = TRUE) -> Monitor:
    """Liveness to safety (Biere, Artho and Schuppan 2002): the target is to close a fair loop."""
    circuit = system.circuit
    start, started = circuit.inputs(2)
    watching, saving = circuit.either(started, start), circuit.both(start, -started)
    added, closed = {started: watching}, [started]
    for latch in system.latches:
        copy = circuit.input()
        added[copy] = circuit.choice(saving, latch, copy)
        closed.append(-circuit.xor(latch, copy))
    for literal in _distinct(justice):
        closed.append(seen := circuit.input())
        added[seen] = circuit.either(seen, circuit.both(watching, literal))
    watched = _extended(system, start, added, circuit.either(-watching, steady))
    return Monitor(watched, start, [circuit.all_of(closed)])


def count_rounds(system: System, justice: Sequence[int], steady: int, most: int) -> Monitor:
    """k-liveness (Claessen and Sörensson 2012): the k-th target is that each literal has held k times."""
    circuit = system.circuit
    start, started = circuit.inputs(2)
    watching = circuit.either(started, start)
    added, literals = {started: watching}, _distinct(justice)
    if len(literals) > 1:
        seen = circuit.inputs(len(literals))
        literals = list(map(circuit.either, seen, literals))
        unfinished = circuit.both(watching, -circuit.all_of(literals))
        added |= {latch: circuit.both(unfinished, x) for latch, x in zip(seen, literals, strict=True)}
    finished = circuit.all_of([watching, *literals])
    counts = circuit.inputs(most)
    for fewer, count in zip([TRUE, *counts], counts, strict=False):
        added[count] = circuit.either(count, circuit.both(fewer, finished))
    watched = _extended(system, start, added, circuit.either(-watching, steady))
    return Monitor(watched, start, list(accumulate(counts, circuit.both)))


def _distinct(justice: Sequence[int]) -> list[int]:
    return [literal for literal in dict.fromkeys(justice) if literal != TRUE]


def _extended(system: System, start: int, latches: dict[int, int], step: int) -> System:
    return system._replace(
        latches={**system.latches, **latches},
        inputs=[*system.inputs, start],
        resets={**system.resets, **dict.fromkeys(latches, False)},
        step=system.circuit.both(system.step, step),
    )
