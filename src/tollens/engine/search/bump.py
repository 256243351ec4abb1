# cython: infer_types=True, cdivision=True
"""Gives the variables of a conflict priority in the decisions to come."""

import cython
from cython.cimports.tollens.engine.core.heap import raise_scores
from cython.cimports.tollens.engine.core.limits import adapt_delay, sits_out
from cython.cimports.tollens.engine.core.memory import pop, push
from cython.cimports.tollens.engine.core.queue import move_to_front
from cython.cimports.tollens.engine.core.state import Lit, State, clause_at, level_of, mode_of
from cython.cimports.tollens.engine.reasoners.reasons import is_unexplained
from cython.cimports.tollens.engine.search.minimize import ANALYZED


def bump_analyzed(s: State) -> None:
    if s.options.bump_reasons and s.stable and mode_of(s).decision_rate.value < 10:
        _add_reason_side(s)
    if s.stable:
        raise_scores(s, s.analyzed)
    else:
        move_to_front(s, s.analyzed)
    for var in s.analyzed.data[: s.analyzed.size]:
        s.seen[var] = 0
    s.stats.ticks += 2 * s.analyzed.size
    s.analyzed.size = 0


def _add_reason_side(s: State) -> None:
    """Add the variables that implied the lemma's (Liang and others 2016), unless they swamp the rest."""
    if sits_out(s.due.bump_reasons):
        return
    before = s.analyzed.size
    limit = 10 * before
    for lit in s.lemma.data[1 : s.lemma.size]:
        assignment = s.assigned + (lit >> 1)
        if assignment.other:
            _add(s, assignment.other)
        elif assignment.reason and not is_unexplained(assignment.reason):
            clause = clause_at(s, assignment.reason)
            s.stats.ticks += 1
            for other in clause.lits[: clause.size]:
                _add(s, other)
        if s.analyzed.size > limit:
            break
    swamped: cython.bint = s.analyzed.size > limit
    while swamped and s.analyzed.size > before:
        s.seen[pop(s.analyzed)] = 0
    adapt_delay(s.due.bump_reasons, not swamped)
    s.stats.reasons_bumped += s.analyzed.size - before


def _add(s: State, lit: Lit) -> None:
    if not s.seen[lit >> 1] and level_of(s, lit):
        s.seen[lit >> 1] = ANALYZED
        push(s, s.analyzed, lit >> 1)
