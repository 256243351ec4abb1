# cython: infer_types=True, cdivision=True
"""Resets the saved phases in stable mode, in the cycle: best, walk, inverted, best, walk, preferred."""

import cython
from cython.cimports.tollens.engine.core.limits import conflicts_after
from cython.cimports.tollens.engine.core.state import State
from cython.cimports.tollens.engine.core.trail import backtrack
from cython.cimports.tollens.engine.search.walk import walk


def rephase_due(s: State) -> cython.bint:
    return s.stable and s.stats.conflicts >= s.due.rephase and s.options.rephase


def rephase(s: State) -> None:
    backtrack(s, s.assumptions.size)
    if s.propagated < s.trail_size:
        return  # still due once the search has propagated
    turn = s.stats.rephasings % 6
    s.stats.rephasings += 1
    s.due.rephase = conflicts_after(s, s.options.rephase_interval, s.stats.rephasings, 3)
    if turn % 3 == 1 and s.options.walk:
        walk(s)
    for var in range(1, s.size):
        phases = s.phases + var
        if turn % 3 == 0 and phases.best:
            phases.saved = phases.best
        elif turn % 3 == 2:
            phases.saved = phases.preferred if turn == 5 or s.guided else -phases.preferred
        phases.target = phases.saved
    s.target_size = 0
    if turn % 3 == 0:
        s.best_size = 0
