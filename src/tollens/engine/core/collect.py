# cython: infer_types=True, cdivision=True
"""Garbage collection. It happens at level 0 only, where no clause is a reason."""

import cython
from cython.cimports.libc.string import memmove
from cython.cimports.tollens.engine.core.clauses import (
    HEADER_WORDS,
    IDENTITY_WORDS,
    discard,
    rewrite_as_lemma,
)
from cython.cimports.tollens.engine.core.memory import push
from cython.cimports.tollens.engine.core.propagate import settle
from cython.cimports.tollens.engine.core.state import Ref, State, clause_at, i64
from cython.cimports.tollens.engine.core.watches import ref_of
from cython.cimports.tollens.engine.proof.lemmas import cite, retract

LONGEST_GAP = cython.declare(i64, 8)  # a longer one may hold a reasoner's clauses, and is worth closing


def collect_garbage(s: State) -> None:
    """Close the gaps in the arena. The clauses that move are left unwatched, for `settle`."""
    refs = s.clauses.data
    prefix = IDENTITY_WORDS * s.proof.lrat
    kept: i64 = 0
    end: i64 = 1
    while kept < s.clauses.size and not clause_at(s, refs[kept]).garbage:
        if s.door.unlisted and refs[kept] - prefix > end + LONGEST_GAP:
            break
        end = refs[kept] + HEADER_WORDS + clause_at(s, refs[kept]).size
        kept += 1
    if kept == s.clauses.size and not s.door.unlisted:
        return
    s.door.unlisted = 0
    if kept < s.watched:
        _unwatch_from(s, kept)
    for ref in refs[kept : s.clauses.size]:
        clause = clause_at(s, ref)
        if clause.garbage:
            retract(s, ref)
            continue
        words = prefix + HEADER_WORDS + clause.size
        memmove(s.arena.data + end, s.arena.data + ref - prefix, 4 * words)
        refs[kept] = end + prefix
        kept += 1
        end += words
    s.stats.ticks += s.clauses.size >> 1
    s.clauses.size, s.arena.size = kept, end


def tidy_due(s: State) -> cython.bint:
    cost = max(40 * s.clauses.size, s.arena.size >> 1)  # the clauses may be few but very long
    return s.stats.fixed > s.due.tidy_fixed and s.stats.ticks - s.due.tidy_ticks > cost


def tidy(s: State) -> cython.bint:
    """Leave the clauses watched, and free of garbage and of fixed literals. False if they are refuted."""
    if not settle(s):
        return False
    if s.stats.fixed > s.due.tidy_fixed:
        s.watched = 0
        for ref in s.clauses.data[: s.clauses.size]:
            remove_fixed_literals(s, ref)
        s.stats.ticks += s.clauses.size
        s.due.tidy_fixed, s.due.tidy_ticks = s.stats.fixed, s.stats.ticks
    collect_garbage(s)
    return settle(s)


def remove_fixed_literals(s: State, ref: Ref) -> None:
    clause = clause_at(s, ref)
    if clause.garbage:
        return
    s.stats.ticks += clause.size >> 4
    falsified: cython.bint = False
    for lit in clause.lits[: clause.size]:
        if s.values[lit] > 0:
            discard(s, ref)
            return
        falsified |= s.values[lit] < 0
    if falsified:
        for lit in clause.lits[: clause.size]:
            if not s.values[lit]:
                push(s, s.lemma, lit)
        cite(s, ref)
        rewrite_as_lemma(s, ref)


def _unwatch_from(s: State, first: i64) -> None:
    s.watched = first
    if not first:
        return  # the lists will be laid out afresh
    boundary = s.clauses.data[first]
    for lit in range(2, 2 * s.size):
        watches = s.watches + lit
        kept: i64 = 0
        for watch in watches.data[: watches.size]:
            watches.data[kept] = watch
            kept += ref_of(watch) < boundary
        watches.size = kept
    s.stats.ticks += s.size + (s.clauses.size >> 2)
