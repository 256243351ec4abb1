# cython: infer_types=True, cdivision=True
"""Lists solutions by backtracking, with no blocking clauses (after Gebser, Kaufmann and Schaub 2009).

The path through the tree of projected variables is the list of assumptions. Each search below it is an
ordinary one, free to learn, restart and simplify, and all that it learns follows from the formula alone.
"""

import cython
from cython.cimports.tollens.engine.core.extension import save_model
from cython.cimports.tollens.engine.core.limits import should_stop
from cython.cimports.tollens.engine.core.memory import pop, push
from cython.cimports.tollens.engine.core.propagate import propagate
from cython.cimports.tollens.engine.core.state import SATISFIABLE, UNKNOWN, UNSATISFIABLE, Lit, State
from cython.cimports.tollens.engine.core.trail import backtrack, open_level
from cython.cimports.tollens.engine.core.variables import import_literal, reserve_levels
from cython.cimports.tollens.engine.search.loop import search


def project_on_given(s: State) -> None:
    for name in s.given[: s.given_size]:
        lit = import_literal(s, name)
        s.variables[lit >> 1].frozen = s.variables[lit >> 1].projected = True


def find_next_solution(s: State) -> None:
    s.model_size = 0
    if _advance(s):
        save_model(s)


def count_solutions(s: State) -> None:
    s.model_size = 0
    while _advance(s) and not should_stop(s):
        pass


def _advance(s: State) -> cython.bint:
    """Search on from where the last call ended. The status is UNSATISFIABLE when nothing is left."""
    reserve_levels(s)  # reasoners may have brought new variables since the last call
    while True:
        if s.status == SATISFIABLE:
            _extend_path(s)
        if s.status != UNKNOWN and not _take_other_branch(s):
            s.status = UNSATISFIABLE
            return False
        search(s)
        if s.status != UNSATISFIABLE:
            s.found += s.status == SATISFIABLE
            return s.status == SATISFIABLE


def _extend_path(s: State) -> None:
    """Assume values of the present solution until they imply all its projected ones."""
    while s.assumptions.size < s.level:
        lit = s.levels[s.assumptions.size + 1].decision
        if not s.variables[lit >> 1].projected:
            break
        _branch_on(s, lit)
    if s.assumptions.size == s.level:
        return
    for lit in s.trail[s.levels[s.assumptions.size + 1].start : s.trail_size]:
        if s.variables[lit >> 1].projected:
            push(s, s.work, lit)
    backtrack(s, s.assumptions.size)
    for lit in s.work.data[: s.work.size]:
        propagate(s)  # no conflict: all that is assumed is part of a solution
        if not s.values[lit]:
            _branch_on(s, lit)
            open_level(s, lit)
    s.work.size = 0


def _branch_on(s: State, lit: Lit) -> None:
    push(s, s.branches, s.assumptions.size)
    push(s, s.assumptions, lit)
    reserve_levels(s)


def _take_other_branch(s: State) -> cython.bint:
    if s.refuted or not s.branches.size:
        return False
    depth = pop(s.branches)
    backtrack(s, depth)
    s.assumptions.data[depth] ^= 1
    s.assumptions.size = depth + 1
    s.stats.ticks += 1
    return True
