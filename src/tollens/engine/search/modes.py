# cython: infer_types=True, cdivision=True
"""The search takes turns in a focused mode, good at refuting, and a stable one, good at satisfying.

A focused turn lasts for a number of conflicts; the stable turn after it gets as many ticks as that took.
"""

import cython
from cython.cimports.tollens.engine.core.heap import fill_heap
from cython.cimports.tollens.engine.core.limits import conflicts_after, search_ticks
from cython.cimports.tollens.engine.core.state import State
from cython.cimports.tollens.engine.core.trail import backtrack
from cython.cimports.tollens.engine.search.restart import schedule_restart


def start_modes(s: State) -> None:
    s.stable = s.options.stable == 2
    s.due.mode_end = s.options.mode_interval
    s.due.luby_u = s.due.luby_v = 1
    for i in range(2):
        s.modes[i].tier1, s.modes[i].tier2 = 2, 6


def switch_due(s: State) -> cython.bint:
    return (search_ticks(s) if s.stable else s.stats.conflicts) >= s.due.mode_end and s.options.stable == 1


def switch_mode(s: State) -> None:
    s.stats.mode_switches += 1
    backtrack(s, s.assumptions.size)
    s.stable = not s.stable
    if s.stable:
        s.due.mode_end = 2 * search_ticks(s) - s.due.mode_start
        s.due.luby_u = s.due.luby_v = 1
        fill_heap(s)
    else:
        s.due.mode_start = search_ticks(s)
        s.due.mode_end = conflicts_after(s, s.options.mode_interval, s.stats.mode_switches // 2 + 1, 4)
        s.queue.cursor = s.queue.links[0].older
    schedule_restart(s)
