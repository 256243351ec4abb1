# cython: infer_types=True, cdivision=True
"""Forgets learnt clauses.

Tier 1 is the glue up to which clauses account for half of all uses, and tier 2 for nine tenths. A clause of
tier 1 survives many reductions unused, one of tier 2 only one. Of the rest, most go, the highest glue first.
"""

import cython
from cython.cimports.libc.math import log10, sqrt
from cython.cimports.tollens.engine.core.clauses import discard
from cython.cimports.tollens.engine.core.collect import collect_garbage, tidy, tidy_due
from cython.cimports.tollens.engine.core.propagate import settle
from cython.cimports.tollens.engine.core.sort import item_of, push_ranked, sort_by_rank
from cython.cimports.tollens.engine.core.state import (
    JUST_USED,
    MAX_GLUE,
    Mode,
    State,
    clause_at,
    i64,
    mode_of,
)


def reduce_due(s: State) -> cython.bint:
    return s.stats.conflicts >= s.due.reduce and s.options.reduce


def reduce(s: State) -> None:
    s.stats.reductions += 1
    s.due.reduce = s.stats.conflicts + cython.cast(i64, s.options.reduce_interval * sqrt(s.stats.reductions))
    if not settle(s):
        return
    mode = mode_of(s)
    mode.tier1, mode.tier2 = _glue_of_share(mode, 0.5), _glue_of_share(mode, 0.9)
    _rank_candidates(s, s.modes[0].tier1, mode.tier2)  # stable mode's own tier 1 would keep too much
    share = 0.9 - 0.4 / log10(s.stats.reductions + 9)
    for key in s.keys.data[cython.cast(i64, (1 - share) * s.keys.size) : s.keys.size]:
        discard(s, item_of(key))
    s.keys.size = 0
    if tidy_due(s):
        tidy(s)
    else:
        collect_garbage(s)
        settle(s)


def _glue_of_share(mode: cython.pointer[Mode], share: cython.double) -> cython.int:
    total: i64 = 0
    for uses in mode.uses[: MAX_GLUE + 1]:
        total += uses
    glue: cython.int = 1
    covered: i64 = mode.uses[1]
    while covered < share * total:
        glue += 1
        covered += mode.uses[glue]
    return glue


def _rank_candidates(s: State, tier1: cython.int, tier2: cython.int) -> None:
    for place in range(s.clauses.size - 1, -1, -1):  # of two equals, the older goes first
        ref = s.clauses.data[place]
        clause = clause_at(s, ref)
        if not clause.glue or clause.garbage or clause.size == 2:
            continue
        used = clause.used
        clause.used -= used > 0
        if not (used and clause.glue <= tier1) and not (used >= JUST_USED - 1 and clause.glue <= tier2):
            push_ranked(s, s.keys, clause.glue << 16 | min(clause.size, 0xFFFF), ref)
    sort_by_rank(s, s.keys)
