# cython: infer_types=True, cdivision=True
"""Restarts: in focused mode when glue is rising, in stable mode by the Luby sequence."""

import cython
from cython.cimports.libc.math import log10
from cython.cimports.tollens.engine.core.state import State, Var, i64, mode_of
from cython.cimports.tollens.engine.core.trail import backtrack
from cython.cimports.tollens.engine.search.decide import next_variable


def making_headway(s: State) -> cython.bint:
    """A very deep trail that has cost few conflicts is worth more than anything that would undo it."""
    decisions = s.level - s.assumptions.size
    return decisions >= 4096 and s.stats.conflicts < s.due.restart + (decisions >> 3)


def restart_due(s: State) -> cython.bint:
    decisions = s.level - s.assumptions.size  # many thousands are costly to redo, and are given longer
    if s.stats.conflicts < s.due.restart + (decisions >> 9) or decisions <= 0 or not s.options.restart:
        return False
    mode = mode_of(s)
    return s.stable or 100 * mode.fast_glue.value > (100 + s.options.restart_margin) * mode.slow_glue.value


def restart(s: State) -> None:
    s.stats.restarts += 1
    backtrack(s, _reusable_level(s) if s.options.reuse_trail else s.assumptions.size)
    if s.stable:  # Knuth's "reluctant doubling"
        if s.due.luby_u & -s.due.luby_u == s.due.luby_v or s.due.luby_v >= 1024:
            s.due.luby_u, s.due.luby_v = s.due.luby_u + 1, 1
        else:
            s.due.luby_v *= 2
    schedule_restart(s)


def schedule_restart(s: State) -> None:
    if s.stable:
        s.due.restart = s.stats.conflicts + s.options.restart_period * s.due.luby_v
    else:
        s.due.restart = s.stats.conflicts + cython.cast(i64, log10(s.stats.restarts + 10))


def _reusable_level(s: State) -> cython.int:
    """Decisions that outrank the next one would be made again (van der Tak, Ramos and Heule 2011)."""
    rival = next_variable(s)
    level: cython.int = s.assumptions.size
    while level < s.level and _outranks(s, s.levels[level + 1].decision >> 1, rival):
        level += 1
    return level


def _outranks(s: State, var: Var, rival: Var) -> cython.bint:
    if s.stable:
        return s.heap.scores[var] > s.heap.scores[rival]
    return s.queue.links[var].stamp > s.queue.links[rival].stamp
