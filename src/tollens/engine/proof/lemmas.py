# cython: infer_types=True, cdivision=True
"""Justifies lemmas. A technique says why its next lemma holds in one of two ways:

- `cite` the clauses from which it follows by unit propagation, in any order, with any to spare;
- `cite_trail`, when the trail shows that its negation leads to a conflict.

`derive` then writes it. Only LRAT needs the reasons; the units behind fixed literals are added here.
"""

import cython
from cython.cimports.tollens.engine.core.memory import pop, push, push_wide
from cython.cimports.tollens.engine.core.state import (
    Lit,
    Lits,
    Ref,
    Stack,
    State,
    clause_at,
    i64,
    is_fixed,
    level_of,
    u64,
)
from cython.cimports.tollens.engine.proof.lemmas import identity_of
from cython.cimports.tollens.engine.proof.tracer import write_deletion, write_lemma


def derive(s: State, lits: Lits, size: i64) -> u64:
    """Put a lemma in the proof, and return its identity."""
    if not s.proof.on or s.refuted:
        return 0
    if s.proof.cited.size:
        _order_citations(s, lits, size)
    s.proof.last_id += 1
    write_lemma(s, lits, size)
    return s.proof.last_id


def retract(s: State, ref: Ref) -> None:
    if s.proof.on and not s.refuted:
        clause = clause_at(s, ref)
        write_deletion(s, clause.lits, clause.size, identity_of(s, ref))


def cite_trail(s: State, conflict: Ref, lits: Lits, size: i64) -> None:
    """Hint at the reasons that lead from the negation of `lits` to the conflict, each after its own."""
    if not s.proof.lrat:
        return
    known = s.proof.values
    path: Stack = s.proof.path  # pairs of a clause and how many of its literals have been followed
    for lit in lits[:size]:
        _suppose(s, lit ^ 1)
    ref: Ref = conflict
    done: cython.int = 0
    while True:
        clause = clause_at(s, ref)
        while done < clause.size and known[clause.lits[done]]:
            done += 1
        if done < clause.size:
            lit = clause.lits[done]
            _suppose(s, lit ^ 1)
            if level_of(s, lit):
                push(s, path, ref)
                push(s, path, done)
                ref, done = s.assigned[lit >> 1].reason, 0
            else:
                push_wide(s, s.proof.hints, s.proof.units[lit >> 1])
            continue
        push_wide(s, s.proof.hints, identity_of(s, ref))
        if not path.size:
            break
        done = pop(path)
        ref = pop(path)
    _forget_suppositions(s)


def cite_resolvent(s: State, partner: Ref, resolvent: Ref) -> None:
    """For a RAT lemma: a clause with the negated pivot, and the existing clause that is their resolvent."""
    if s.proof.lrat:
        push_wide(s, s.proof.hints, -cython.cast(i64, identity_of(s, partner)))
        push_wide(s, s.proof.hints, identity_of(s, resolvent))


def _order_citations(s: State, lits: Lits, size: i64) -> None:
    """Propagate over the cited clauses as a checker will, and hint at each as it becomes unit."""
    for lit in lits[:size]:
        _suppose(s, lit ^ 1)
    cited: Stack = s.proof.cited
    before: i64 = -1
    while cited.size and before < s.proof.marked.size:
        before = s.proof.marked.size
        for ref in cited.data[: cited.size]:
            if _propagates_to_conflict(s, ref):
                cited.size = 0
                break
    cited.size = 0
    _forget_suppositions(s)


def _propagates_to_conflict(s: State, ref: Ref) -> cython.bint:
    clause = clause_at(s, ref)
    unit: Lit = 0
    for lit in clause.lits[: clause.size]:
        if s.proof.values[lit] < 0 or (is_fixed(s, lit) and s.values[lit] < 0 and not s.proof.values[lit]):
            continue
        if unit or s.proof.values[lit]:
            return False
        unit = lit
    for lit in clause.lits[: clause.size]:
        if lit != unit and not s.proof.values[lit]:
            _suppose(s, lit ^ 1)
            push_wide(s, s.proof.hints, s.proof.units[lit >> 1])
    push_wide(s, s.proof.hints, identity_of(s, ref))
    if unit:
        _suppose(s, unit)
    return not unit


def _suppose(s: State, lit: Lit) -> None:
    s.proof.values[lit], s.proof.values[lit ^ 1] = 1, -1
    push(s, s.proof.marked, lit)


def _forget_suppositions(s: State) -> None:
    for lit in s.proof.marked.data[: s.proof.marked.size]:
        s.proof.values[lit] = s.proof.values[lit ^ 1] = 0
    s.proof.marked.size = 0
