# cython: infer_types=True, cdivision=True
"""Some large formulas are satisfied by giving all variables one value, in order, with propagation."""

import cython
from cython.cimports.tollens.engine.core.limits import should_stop
from cython.cimports.tollens.engine.core.propagate import propagate
from cython.cimports.tollens.engine.core.state import Lit, State, is_active
from cython.cimports.tollens.engine.core.trail import backtrack, open_level


def try_lucky_phases(s: State) -> None:
    """On success the trail is a solution."""
    s.probing = True
    for attempt in range(4):
        if _descend(s, attempt & 1, attempt < 2):
            s.stats.lucky += 1
            break
        if s.level and s.trail_size > 0.9 * s.size:  # nearly: the search can do the rest
            backtrack(s, s.level - 1)
            break
        backtrack(s, 0)
    s.probing = False


def _descend(s: State, negative: cython.bint, forwards: cython.bint) -> cython.bint:
    for i in range(1, s.size):
        lit: Lit = 2 * (i if forwards else s.size - i) + negative
        if not s.values[lit] and is_active(s, lit):
            open_level(s, lit)
            if propagate(s) or should_stop(s):
                return False
    return True
