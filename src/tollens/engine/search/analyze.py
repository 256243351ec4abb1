# cython: infer_types=True, cdivision=True
"""Conflict analysis: learn the clause of the first unique implication point, and jump back."""

import cython
from cython.cimports.tollens.engine.core.clauses import refute, watch_lemma
from cython.cimports.tollens.engine.core.memory import push
from cython.cimports.tollens.engine.core.state import (
    JUST_USED,
    MAX_GLUE,
    Lit,
    Lits,
    Ref,
    State,
    clause_at,
    i64,
    level_of,
    mode_of,
)
from cython.cimports.tollens.engine.core.trail import assign, backtrack
from cython.cimports.tollens.engine.core.watches import add_watch, remove_watch
from cython.cimports.tollens.engine.proof.lemmas import cite_trail
from cython.cimports.tollens.engine.reasoners.reasons import reason_of
from cython.cimports.tollens.engine.search.averages import update_average
from cython.cimports.tollens.engine.search.bump import bump_analyzed
from cython.cimports.tollens.engine.search.decide import remember_trail
from cython.cimports.tollens.engine.search.minimize import ANALYZED, shorten_lemma


def learn_from(s: State, conflict: Ref) -> None:
    s.stats.conflicts += 1
    if not _reach_conflict_level(s, conflict):
        return
    resolve_to_first_uip(s, conflict)
    shorten_lemma(s)
    glue = _glue(s, s.lemma.data, s.lemma.size, MAX_GLUE)
    _update_averages(s, glue)
    cite_trail(s, conflict, s.lemma.data, s.lemma.size)
    bump_analyzed(s)
    if s.stable:
        remember_trail(s)
    _assert_lemma(s, glue)


def _reach_conflict_level(s: State, conflict: Ref) -> cython.bint:
    """On a trail that is out of order the conflict may lie lower down. False if it needs no analysis."""
    lits: Lits = clause_at(s, conflict).lits
    if s.level and level_of(s, lits[0]) == level_of(s, lits[1]) == s.level:
        return True
    _watch_highest(s, conflict, 0)
    _watch_highest(s, conflict, 1)
    highest, second = level_of(s, lits[0]), level_of(s, lits[1])
    if not highest:
        refute(s, conflict)
    elif second < highest:
        backtrack(s, highest - 1)
        assign(s, lits[0], second, conflict, 0)
    else:
        backtrack(s, highest)
    return highest > 0 and second == highest


def _watch_highest(s: State, ref: Ref, place: cython.int) -> None:
    clause = clause_at(s, ref)
    lits: Lits = clause.lits
    best = place
    for i in range(place + 1, clause.size):
        if level_of(s, lits[i]) > level_of(s, lits[best]):
            best = i
    if best > 1:
        remove_watch(s, lits[place], ref)
        add_watch(s, lits[best], lits[1 - place], 2 * ref)
    lits[place], lits[best] = lits[best], lits[place]


def resolve_to_first_uip(s: State, conflict: Ref) -> None:
    push(s, s.lemma, 0)  # the place of the asserting literal
    unresolved: cython.int = _meet_clause(s, conflict)
    position = s.trail_size
    while True:
        position -= 1
        lit = s.trail[position]
        if not s.seen[lit >> 1] or level_of(s, lit) != s.level:
            continue
        unresolved -= 1
        if not unresolved:
            s.lemma.data[0] = lit ^ 1
            return
        other = s.assigned[lit >> 1].other
        unresolved += _meet(s, other) if other else _meet_clause(s, reason_of(s, lit >> 1))


def _meet_clause(s: State, ref: Ref) -> cython.int:
    clause = clause_at(s, ref)
    s.stats.ticks += 1 + (clause.size >> 2)
    if clause.glue:
        clause.used = JUST_USED
        if clause.glue > 1:
            clause.glue = _glue(s, clause.lits, clause.size, clause.glue)
        mode_of(s).uses[clause.glue] += 1
    unresolved: cython.int = 0
    for lit in clause.lits[: clause.size]:
        unresolved += _meet(s, lit)
    return unresolved


def _meet(s: State, lit: Lit) -> cython.int:
    """1 if the literal is new and has to be resolved away."""
    if s.seen[lit >> 1]:
        return 0
    level = level_of(s, lit)
    if not level:
        return 0
    s.seen[lit >> 1] = ANALYZED
    push(s, s.analyzed, lit >> 1)
    if level == s.level:
        return 1
    push(s, s.lemma, lit)
    s.levels[level].count += 1
    return 0


def _glue(s: State, lits: Lits, size: i64, limit: cython.int) -> cython.int:
    """The number of levels less one, from 1 to `limit`. All assumptions count as one level."""
    s.stamp += 1
    stamp, levels = s.stamp, s.levels
    assumed = 0 if s.found else min(s.assumptions.size, s.level)  # those of an enumeration are decisions
    glue: cython.int = -1
    for lit in lits[:size]:
        level = levels + max(level_of(s, lit), assumed)
        glue += level.stamp != stamp
        level.stamp = stamp
        if glue == limit:
            break
    return max(glue, 1)


def _update_averages(s: State, glue: cython.int) -> None:
    mode = mode_of(s)
    update_average(cython.address(mode.fast_glue), glue, 1 / 33.0)
    update_average(cython.address(mode.slow_glue), glue, 1e-5)
    update_average(cython.address(mode.decision_rate), s.stats.decisions - s.due.decisions, 1e-5)
    s.due.decisions = s.stats.decisions
    s.stats.learnt_literals += s.lemma.size


def _assert_lemma(s: State, glue: cython.int) -> None:
    """A long jump would mostly be redone, so go back one level instead (Nadel and Ryvchin 2018)."""
    lit, size = s.lemma.data[0], s.lemma.size
    second = s.lemma.data[1] if size > 1 else 0
    level = level_of(s, second) if second else 0
    if s.options.chrono and s.level - 1 - level > s.options.chrono_levels:
        s.stats.chronological += 1
        backtrack(s, s.level - 1)
    else:
        backtrack(s, level)
    if ref := watch_lemma(s, glue):
        assign(s, lit, level, ref, second if size == 2 else 0)
