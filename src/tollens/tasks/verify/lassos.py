"""A lasso is an endless run: some states, of which the last leads back to an earlier one."""

from collections.abc import Sequence
from typing import NamedTuple

from tollens.circuit.system import Path, System

MOST_STATES = 2000  # that going round again may add


class Lasso(NamedTuple):
    states: list[set[int]]  # the latches and inputs that are true in each
    loop: int  # the state that follows the last


def lasso_of(system: System, path: Path, loop: int) -> Lasso | None:
    """The inputs from `loop` on are repeated until every latch repeats, or None if that takes too long.

    A search sees only the latches that bear on its claim, and the others may need several rounds.
    """
    leaves = {*system.latches, *system.inputs}
    path = [chosen & leaves for chosen in path]
    states = system.run(path)
    starts = {frozenset(states[loop] & system.latches.keys()): loop}
    while len(states) <= len(path) + MOST_STATES:
        held = system.successor(states[-1])
        if (start := starts.setdefault(frozenset(held), len(states))) < len(states):
            return Lasso(states, start)
        states += system.run_from(held, path[loop:])
    return None


def tightest(states: Sequence[object], loop: int) -> tuple[int, int]:
    """The length and the loop of the shortest lasso for the same endless run. A monitor pads its lassos."""
    cycle = states[loop:]
    periods = [size for size in range(1, len(cycle) + 1) if len(cycle) % size == 0]
    period = next(size for size in periods if cycle[size:] == cycle[:-size])
    while loop and states[loop - 1] == states[loop - 1 + period]:
        loop -= 1
    return loop + period, loop
