# cython: infer_types=True, cdivision=True
"""Chooses the next decision: an assumption while there are any, then the mode's favourite variable."""

import cython
from cython.cimports.libc.math import log10
from cython.cimports.tollens.engine.core.heap import best_unassigned
from cython.cimports.tollens.engine.core.limits import conflicts_after
from cython.cimports.tollens.engine.core.queue import newest_unassigned
from cython.cimports.tollens.engine.core.state import State, Value, Var, i64, is_active, random_below, sign_of
from cython.cimports.tollens.engine.core.trail import open_level


def decide(s: State) -> None:
    var = _random_variable(s) if not s.stable and _wandering(s) else next_variable(s)
    s.stats.decisions += 1
    open_level(s, 2 * var + (_phase(s, var) < 0))


def assume_next(s: State) -> cython.bint:
    """False if the next assumption is false."""
    lit = s.assumptions.data[s.level]
    if s.values[lit] < 0:
        return False
    open_level(s, lit)
    return True


def next_variable(s: State) -> Var:
    return best_unassigned(s) if s.stable else newest_unassigned(s)


def remember_trail(s: State) -> None:
    """Keep the longest trails that had no conflict, to steer by (Biere and Fleury 2020)."""
    end = s.levels[s.level].start
    size = end + s.unused  # so that sizes compare across eliminations
    if size > s.target_size:
        s.target_size = size
        for lit in s.trail[s.levels[1].start : end]:
            s.phases[lit >> 1].target = sign_of(lit)
    if size > s.best_size:
        s.best_size = size
        for lit in s.trail[s.levels[1].start : end]:
            s.phases[lit >> 1].best = sign_of(lit)


def _wandering(s: State) -> cython.bint:
    """A burst of random decisions shakes focused mode out of a corner that the queue keeps it in."""
    if s.stats.conflicts >= s.due.wander and s.options.wander and s.level <= s.assumptions.size + 1:
        s.stats.wanderings += 1
        s.due.wander_end = s.stats.conflicts + cython.cast(i64, 10 * log10(s.stats.wanderings + 9))
        s.due.wander = conflicts_after(s, s.options.wander_interval, s.stats.wanderings, 1)
    return s.stats.conflicts < s.due.wander_end


def _random_variable(s: State) -> Var:
    for _ in range(20):
        var: Var = 1 + random_below(s, s.size - 1)
        if not s.values[2 * var] and is_active(s, 2 * var):
            return var
    return next_variable(s)


def _phase(s: State, var: Var) -> Value:
    phases = s.phases + var
    if s.stable:
        return phases.target if s.options.target and phases.target else phases.saved
    if s.options.rephase and not s.guided:
        # Focused mode is never rephased; some of its turns ignore the saved phases instead.
        turn = s.stats.mode_switches >> 1 & 7
        if turn == 1:
            return phases.preferred
        if turn == 3:
            return -phases.preferred
    return phases.saved
