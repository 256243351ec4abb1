# cython: infer_types=True, cdivision=True
"""Stores, shortens and discards clauses."""

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.libc.string import memcpy
from cython.cimports.tollens.engine.core.clauses import HEADER_WORDS, IDENTITY_WORDS
from cython.cimports.tollens.engine.core.memory import out_of_memory, push, push_wide, reserve
from cython.cimports.tollens.engine.core.state import (
    IRREDUNDANT,
    JUST_USED,
    MAX_GLUE,
    TO_ELIMINATE,
    TO_FACTOR,
    TO_SUBSUME,
    Clause,
    Lit,
    Lits,
    Ref,
    Stack,
    State,
    clause_at,
    i64,
    level_of,
    u8,
    u64,
)
from cython.cimports.tollens.engine.core.trail import assign_unit, backtrack
from cython.cimports.tollens.engine.core.variables import import_literal
from cython.cimports.tollens.engine.core.watches import watch_clause
from cython.cimports.tollens.engine.parallel.outbox import offer
from cython.cimports.tollens.engine.proof.lemmas import cite_trail, derive, retract, set_identity


def store_clause(s: State, lits: Lits, size: i64, glue: cython.int, identity: u64) -> Ref:
    """Take in a clause of unassigned literals, not yet watched. An empty or unit clause gets no Ref."""
    if size == 0:
        s.refuted = True
        return 0
    if size == 1:
        assign_unit(s, lits[0], identity)
        return 0
    ref = allocate_clause(s, lits, size, glue, identity)
    push(s, s.clauses, ref)
    if glue:
        s.stats.learnt += 1
    else:
        s.stats.clauses += 1
        touch(s, clause_at(s, ref), TO_SUBSUME | TO_FACTOR)
    return ref


def allocate_clause(s: State, lits: Lits, size: i64, glue: cython.int, identity: u64) -> Ref:
    """Put a clause in the arena, and on no list."""
    start = max(s.arena.size, 1) + IDENTITY_WORDS * s.proof.lrat
    end = start + HEADER_WORDS + size
    if end > INT_MAX:
        out_of_memory(s)
    if end > s.arena.capacity:
        reserve(s, s.arena, end - s.arena.size)
    s.arena.size = end
    ref: Ref = start
    set_identity(s, ref, identity)
    clause = clause_at(s, ref)
    clause.size, clause.searched, clause.glue = size, 2, min(glue, MAX_GLUE)
    clause.used, clause.garbage, clause.tried = JUST_USED, False, False
    memcpy(clause.lits, lits, size * cython.sizeof(Lit))
    return ref


def store_lemma(s: State, glue: cython.int) -> Ref:
    """Derive and store the clause in `s.lemma`, whose reasons have been cited."""
    size, s.lemma.size = s.lemma.size, 0
    return store_clause(s, s.lemma.data, size, glue, derive(s, s.lemma.data, size))


def watch_lemma(s: State, glue: cython.int) -> Ref:
    ref = store_lemma(s, glue)
    if ref:
        watch_clause(s, ref)
        s.watched += 1
        offer(s, clause_at(s, ref).lits, clause_at(s, ref).size, glue or clause_at(s, ref).size - 1)
    return ref


def free_two_watches(s: State) -> None:
    """Put two literals that are not false first in `s.lemma`, going back as far as that takes."""
    lits, size = s.lemma.data, s.lemma.size
    for place in range(min(2, size)):
        for i in range(place + 1, size):
            if _false_from(s, lits[i]) > _false_from(s, lits[place]):
                lits[place], lits[i] = lits[i], lits[place]
    backtrack(s, _false_from(s, lits[1]) - 1 if size > 1 else 0)


def _false_from(s: State, lit: Lit) -> cython.int:
    return level_of(s, lit) if s.values[lit] < 0 else INT_MAX


def refute(s: State, conflict: Ref) -> None:
    """All literals of the clause are false at level 0."""
    cite_trail(s, conflict, cython.NULL, 0)
    derive(s, cython.NULL, 0)
    s.refuted = True


def rewrite_as_lemma(s: State, ref: Ref) -> None:
    """Give an unwatched clause the literals of `s.lemma`, which are no more, and whose reasons are cited."""
    if s.lemma.size < 2:
        store_lemma(s, IRREDUNDANT)
        discard(s, ref)
        return
    identity = derive(s, s.lemma.data, s.lemma.size)
    retract(s, ref)
    set_identity(s, ref, identity)
    clause = clause_at(s, ref)
    if not clause.glue:
        touch(s, clause, TO_ELIMINATE)
    clause.size, clause.searched = s.lemma.size, 2
    memcpy(clause.lits, s.lemma.data, s.lemma.size * cython.sizeof(Lit))
    s.lemma.size = 0
    if not clause.glue:
        touch(s, clause, TO_SUBSUME)


def discard(s: State, ref: Ref) -> None:
    clause = clause_at(s, ref)
    if clause.garbage:
        return
    clause.garbage = True
    if clause.glue:
        s.stats.learnt -= 1
    else:
        s.stats.clauses -= 1
        touch(s, clause, TO_ELIMINATE)


def make_irredundant(s: State, clause: Clause) -> None:
    if clause.glue:
        clause.glue = IRREDUNDANT
        s.stats.learnt -= 1
        s.stats.clauses += 1
        touch(s, clause, TO_SUBSUME)


def touch(s: State, clause: Clause, pending: u8) -> None:
    for lit in clause.lits[: clause.size]:
        s.variables[lit >> 1].pending |= pending


def add_input(s: State, named: cython.p_int, size: i64, identity: u64) -> None:
    """Add a clause in the user's numbering, at level 0, without its repeated and false literals."""
    lemma: Stack = s.lemma
    reserve(s, lemma, size)
    satisfied: cython.bint = False
    for name in named[:size]:
        lit = import_literal(s, name)
        satisfied |= s.values[lit] > 0 or s.marks[lit ^ 1] != 0
        if not s.marks[lit]:
            s.marks[lit] = True
            push(s, lemma, lit)
    for lit in lemma.data[: lemma.size]:
        s.marks[lit] = False
    store_simplified(s, satisfied, identity)


def store_simplified(s: State, satisfied: cython.bint, identity: u64) -> None:
    """Store `s.lemma`, which the proof already has, without its false literals."""
    lits, size = s.lemma.data, s.lemma.size
    s.lemma.size = 0
    if satisfied or s.refuted:
        return
    kept = 0
    for i in range(size):
        if not s.values[lits[i]]:
            lits[kept], lits[i] = lits[i], lits[kept]
            kept += 1
    if s.proof.on and (kept < size or not size):
        if s.proof.lrat:
            for lit in lits[kept:size]:
                push_wide(s, s.proof.hints, s.proof.units[lit >> 1])
            push_wide(s, s.proof.hints, identity)
        identity = derive(s, lits, kept)
    store_clause(s, lits, kept, IRREDUNDANT, identity)
