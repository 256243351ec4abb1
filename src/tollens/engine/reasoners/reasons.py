# cython: infer_types=True, cdivision=True
"""How a reasoner's findings become clauses.

An implied literal gets its reason only if conflict analysis asks for it. Such a reason, like a conflict, is
put in the arena but on no list, so it is never watched and the next collection drops it. In a proof each of
these clauses is an axiom, numbered on from the formula's own, and its reasoner keeps the evidence for it.
"""

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.tollens.engine.core.clauses import allocate_clause, watch_lemma
from cython.cimports.tollens.engine.core.memory import push, reserve
from cython.cimports.tollens.engine.core.state import (
    Lit,
    Lits,
    Ref,
    State,
    Var,
    clause_at,
    i64,
    is_fixed,
    level_of,
    name_of,
    u32,
)
from cython.cimports.tollens.engine.core.trail import assign, backtrack
from cython.cimports.tollens.engine.proof.lemmas import cite
from cython.cimports.tollens.engine.reasoners.reasoner import Reasoner, pace_of
from cython.cimports.tollens.engine.reasoners.reasons import MOST_TOKEN, SEAT_SHIFT


def imply(s: State, seat: u32, lit: Lit, token: u32) -> cython.bint:
    """False if that is a conflict, after which the reasoner must return."""
    if s.values[lit] < 0:
        s.door.conflict = _explained(s, seat, lit, token)
    elif not s.values[lit]:
        s.stats.implied += 1
        if s.level:
            assign(s, lit, s.level, (8 | seat) << SEAT_SHIFT | token, 0)
        else:
            assign(s, lit, 0, _explained(s, seat, lit, token), 0)
    return not s.door.conflict


def fail(s: State, seat: u32, token: u32) -> None:
    """Report a conflict, which the reasoner is asked to explain at once, with 0 for the literal."""
    s.door.conflict = _explained(s, seat, 0, token)


def learn(s: State, seat: u32, glue: cython.int) -> None:
    """Keep the lemma in `s.door.clause`, whatever its value. This may backtrack, and may leave a conflict."""
    _keep(s, _store(s, seat), glue)


def learn_conflict(s: State) -> None:
    """Get a conflict ready for analysis.

    One that needs none is kept as a lemma instead, or it would be lost.
    """
    ref = s.door.conflict
    _raise_highest(s, ref)
    clause = clause_at(s, ref)
    if clause.size < 2 or not 0 < level_of(s, clause.lits[0]) == level_of(s, clause.lits[1]):
        s.door.conflict = 0
        s.stats.conflicts += 1
        _keep(s, ref, max(1, clause.size - 1))
    reserve(s, s.arena, 8 * s.size + 64)  # for the reasons that minimizing asks for


def explain(s: State, var: Var) -> Ref:
    mark = s.assigned[var].reason
    ref = _explained(s, mark >> SEAT_SHIFT & 7, 2 * var + (s.values[2 * var] < 0), mark & MOST_TOKEN)
    s.assigned[var].reason = ref
    return ref


def _explained(s: State, seat: u32, lit: Lit, token: u32) -> Ref:
    before = s.stats.ticks
    if lit:
        push(s, s.door.clause, lit)
    cython.cast(Reasoner, s.door.seats[seat]).explain(lit, token)
    if not s.door.consulting:
        s.stats.reasoner_ticks += s.stats.ticks - before
    return _store(s, seat)


def _store(s: State, seat: u32) -> Ref:
    lits: Lits = s.door.clause.data
    size: i64 = 0
    for lit in lits[: s.door.clause.size]:
        if not s.marks[lit]:
            s.marks[lit] = True
            lits[size] = lit
            size += 1
    for lit in lits[:size]:
        s.marks[lit] = False
    s.door.clause.size = 0
    s.stats.explained += 1
    pace_of(s, seat).lemmas += 1
    pace_of(s, seat).useful += 1
    if s.proof.on:
        push(s, s.door.authors, seat)
        for lit in lits[:size]:
            push(s, s.door.axioms, name_of(s, lit))
        push(s, s.door.axioms, 0)
    s.door.unlisted += size + 4
    return allocate_clause(s, lits, size, 0, s.stats.added + s.door.authors.size)


def _raise_highest(s: State, ref: Ref) -> None:
    """Put the two literals first that are false the latest, or not at all."""
    clause = clause_at(s, ref)
    lits: Lits = clause.lits
    for place in range(min(2, clause.size)):
        highest: cython.int = -1
        for i in range(place, clause.size):
            level: cython.int = level_of(s, lits[i]) if s.values[lits[i]] < 0 else INT_MAX
            if level > highest:
                highest = level
                lits[place], lits[i] = lits[i], lits[place]


def _keep(s: State, ref: Ref, glue: cython.int) -> None:
    _raise_highest(s, ref)
    clause = clause_at(s, ref)
    for lit in clause.lits[: clause.size]:
        if not is_fixed(s, lit):
            push(s, s.lemma, lit)
        elif s.values[lit] > 0:
            s.lemma.size = 0
            return
    size = s.lemma.size
    first: Lit = s.lemma.data[0] if size else 0
    second: Lit = s.lemma.data[1] if size > 1 else 0
    is_unit: cython.bint = s.values[second] < 0
    if size < 2 or is_unit:
        backtrack(s, level_of(s, second) if second else 0)
    cite(s, ref)
    kept = watch_lemma(s, glue)
    if is_unit and s.values[first] < 0:
        s.door.conflict = kept
    elif is_unit and not s.values[first]:
        assign(s, first, s.level, kept, second if size == 2 else 0)
