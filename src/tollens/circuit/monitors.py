"""Latches that watch a system, so that a question about its endless runs becomes one about reaching a state.

A run is fair if each literal of `justice` holds in it again and again. A monitor never holds the system back,
and its gates go into the system's own circuit.
"""

from collections.abc import Sequence
from typing import NamedTuple

from tollens.circuit.gates import TRUE
from tollens.circuit.system import System


class LoopMonitor(NamedTuple):
    system: System
    closed: int  # the state is the saved one again, and each literal has held since
    save: int  # an input: the first state in which it is true starts the loop


def watch_for_loop(system: System, justice: Sequence[int]) -> LoopMonitor:
    """Liveness to safety (Biere, Artho and Schuppan 2002): a fair run exists just if a fair loop does."""
    circuit = system.circuit
    save, saved = circuit.inputs(2)
    in_loop, saving = circuit.either(saved, save), circuit.both(save, -saved)
    added, closing = {saved: in_loop}, [saved]
    for latch in system.latches:
        copy = circuit.input()
        added[copy] = circuit.choice(saving, latch, copy)
        closing.append(-circuit.xor(latch, copy))
    for literal in dict.fromkeys(justice):
        if literal != TRUE:
            closing.append(seen := circuit.input())
            added[seen] = circuit.either(seen, circuit.both(in_loop, literal))
    watched = _with_latches(system, added)._replace(inputs=[*system.inputs, save])
    return LoopMonitor(watched, circuit.all_of(closing), save)


def _with_latches(system: System, added: dict[int, int]) -> System:
    resets = {**system.resets, **dict.fromkeys(added, False)}
    return system._replace(latches={**system.latches, **added}, resets=resets)
