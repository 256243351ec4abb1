# cython: infer_types=True, cdivision=True
"""Chooses the next decision: an assumption while there are any, then the mode's favourite variable."""

import cython
from cython.cimports.tollens.engine.heap import best_unassigned
from cython.cimports.tollens.engine.queue import newest_unassigned
from cython.cimports.tollens.engine.state import State, Value, Var, sign_of
from cython.cimports.tollens.engine.trail import open_level


def decide(s: State) -> None:
    var = next_variable(s)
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
    size = s.levels[s.level].start
    if size > s.target_size:
        s.target_size = size
        for lit in s.trail[s.levels[1].start : size]:
            s.phases[lit >> 1].target = sign_of(lit)
    if size > s.best_size:
        s.best_size = size
        for lit in s.trail[s.levels[1].start : size]:
            s.phases[lit >> 1].best = sign_of(lit)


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
