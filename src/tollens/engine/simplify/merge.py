# cython: infer_types=True, cdivision=True
"""Puts one literal in the place of an equal one, while the occurrence lists stand."""

import cython
from cython.cimports.tollens.engine.core.clauses import discard, rewrite_as_lemma, store_clause
from cython.cimports.tollens.engine.core.memory import push
from cython.cimports.tollens.engine.core.state import IRREDUNDANT, TO_SWEEP, Lit, Ref, State, clause_at, u64
from cython.cimports.tollens.engine.core.variables import note_replacement
from cython.cimports.tollens.engine.core.watches import add_watch, ref_of
from cython.cimports.tollens.engine.proof.lemmas import cite


def merge(s: State, old: Lit, new: Lit, identities: cython.pointer[u64]) -> None:
    """The identities are those of (¬old ∨ new) and (old ∨ ¬new).

    These two links stay off the lists, for substitution to find. The variables of the clauses that change
    are pushed on `s.work`.
    """
    note_replacement(s, old, new)
    lits = cython.declare(Lit[2])
    links = cython.declare(Ref[2])
    for sign in range(2):
        lits[0], lits[1] = old ^ sign ^ 1, new ^ sign
        links[sign] = store_clause(s, lits, 2, IRREDUNDANT, identities[sign])
    for sign in range(2):
        watches = s.watches + (old ^ sign)
        for watch in watches.data[: watches.size]:
            if not clause_at(s, ref_of(watch)).garbage:
                _replace(s, ref_of(watch), old ^ sign, new ^ sign, links[sign])
        watches.size = 0


def _replace(s: State, ref: Ref, old: Lit, new: Lit, link: Ref) -> None:
    clause = clause_at(s, ref)
    s.stats.ticks += clause.size >> 4
    present: cython.bint = False
    satisfied: cython.bint = s.values[new] > 0
    for lit in clause.lits[: clause.size]:
        present |= lit == new
        satisfied |= lit == new ^ 1 or s.values[lit] > 0
    if satisfied:
        discard(s, ref)
        return
    for lit in clause.lits[: clause.size]:
        if lit != old and not s.values[lit]:
            push(s, s.lemma, lit)
            push(s, s.work, lit >> 1)
            s.variables[lit >> 1].pending |= TO_SWEEP
    if not present and not s.values[new]:
        push(s, s.lemma, new)
        add_watch(s, new, 0, 2 * ref)
    cite(s, link)
    cite(s, ref)
    rewrite_as_lemma(s, ref)
