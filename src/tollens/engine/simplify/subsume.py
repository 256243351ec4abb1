# cython: infer_types=True, cdivision=True
"""Removes subsumed clauses, and strengthens by self-subsuming resolution (Eén and Biere 2005).

Works on occurrence lists. Short learnt clauses may subsume and strengthen too.
"""

import cython
from cython.cimports.tollens.engine.core.clauses import discard, make_irredundant, rewrite_as_lemma, touch
from cython.cimports.tollens.engine.core.limits import may_go_on
from cython.cimports.tollens.engine.core.memory import push
from cython.cimports.tollens.engine.core.sort import item_of, push_ranked, sort_by_rank
from cython.cimports.tollens.engine.core.state import (
    TO_SUBSUME,
    Lit,
    Ref,
    State,
    clause_at,
    i64,
    is_active,
    set_marks,
)
from cython.cimports.tollens.engine.core.watches import ref_of, remove_watch
from cython.cimports.tollens.engine.proof.lemmas import cite
from cython.cimports.tollens.engine.simplify.occurrences import (
    add_occurrences,
    occurrences_of,
    propagate_occurrences,
    signature_of,
)


def subsume_pending(s: State, limit: i64) -> None:
    """A clause can only have come to subsume another if all its variables are in a new or changed one."""
    for ref in s.clauses.data[: s.clauses.size]:
        clause = clause_at(s, ref)
        if clause.garbage or clause.glue > 2 or clause.size > 100:
            continue
        for lit in clause.lits[: clause.size]:
            if not s.variables[lit >> 1].pending & TO_SUBSUME:
                break
        else:
            push_ranked(s, s.keys, clause.size, ref)
    s.stats.ticks += s.clauses.size
    for var in range(1, s.size):
        s.variables[var].pending &= ~TO_SUBSUME
    sort_by_rank(s, s.keys)
    for key in s.keys.data[: s.keys.size]:
        if may_go_on(s, limit):
            subsume_with(s, item_of(key))
        else:
            touch(s, clause_at(s, item_of(key)), TO_SUBSUME)
    s.keys.size = 0


def subsume_with(s: State, ref: Ref) -> None:
    clause = clause_at(s, ref)
    if clause.garbage:
        return
    rarest = clause.lits[0]
    for lit in clause.lits[: clause.size]:
        if not is_active(s, lit):
            return
        if occurrences_of(s, lit) < occurrences_of(s, rarest):
            rarest = lit
    if occurrences_of(s, rarest) > 2000:
        return
    set_marks(s, clause, True)
    _scan(s, ref, rarest)
    _scan(s, ref, rarest ^ 1)
    set_marks(s, clause, False)
    propagate_occurrences(s)


def _scan(s: State, ref: Ref, lit: Lit) -> None:
    signature = signature_of(clause_at(s, ref))
    watches = s.watches + lit
    s.stats.ticks += 2 + (watches.size >> 3)
    for place in range(watches.size - 1, -1, -1):  # backwards, as strengthening may remove the entry
        watch = watches.data[place]
        if not signature & ~watch.blocker and ref_of(watch) != ref:
            _compare(s, ref, ref_of(watch))


def _compare(s: State, ref: Ref, other_ref: Ref) -> None:
    """The literals of the first clause are marked."""
    clause, other = clause_at(s, ref), clause_at(s, other_ref)
    s.stats.ticks += 1
    if other.garbage or other.size < clause.size:
        return
    s.stats.ticks += other.size >> 4
    shared: cython.int = 0
    opposed: Lit = 0
    for lit in other.lits[: other.size]:
        shared += s.marks[lit]
        if s.marks[lit ^ 1]:
            opposed = lit
    if shared == clause.size:
        s.stats.subsumed += 1
        discard(s, other_ref)
        if clause.glue:
            make_irredundant(s, clause)
            add_occurrences(s, ref)
    elif opposed and shared == clause.size - 1 and s.propagated == s.trail_size:
        s.stats.strengthened += 1
        for lit in other.lits[: other.size]:
            if lit != opposed:
                push(s, s.lemma, lit)
        cite(s, ref)
        cite(s, other_ref)
        remove_watch(s, opposed, other_ref)
        rewrite_as_lemma(s, other_ref)
