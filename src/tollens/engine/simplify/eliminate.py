# cython: infer_types=True, cdivision=True
"""Bounded variable elimination: replace a variable's clauses by their resolvents (Eén and Biere 2005).

At first the number of clauses may not grow. Each time no candidate is left, the bound rises: 1, 2, 4, ...
A pure literal is the case with no resolvents.
"""

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.tollens.engine.core.clauses import discard, store_lemma
from cython.cimports.tollens.engine.core.extension import set_aside
from cython.cimports.tollens.engine.core.limits import may_go_on
from cython.cimports.tollens.engine.core.memory import push, release, zeroed
from cython.cimports.tollens.engine.core.sort import item_of, push_ranked, sort_by_rank
from cython.cimports.tollens.engine.core.state import (
    ACTIVE,
    ELIMINATED,
    IRREDUNDANT,
    TO_ELIMINATE,
    Clause,
    Lit,
    Ref,
    Stack,
    State,
    clause_at,
    i64,
    is_active,
    is_satisfied,
    set_marks,
)
from cython.cimports.tollens.engine.core.variables import deactivate
from cython.cimports.tollens.engine.core.watches import ref_of
from cython.cimports.tollens.engine.proof.lemmas import cite
from cython.cimports.tollens.engine.simplify.definitions import find_definition
from cython.cimports.tollens.engine.simplify.eliminate import MAX_OCCURRENCES, MAX_RESOLVENT, MAX_ROUNDS
from cython.cimports.tollens.engine.simplify.occurrences import (
    MAX_LISTED_SIZE,
    add_occurrences,
    drop_garbage,
    list_occurrences,
    propagate_occurrences,
    return_to_watches,
)
from cython.cimports.tollens.engine.simplify.subsume import subsume_pending, subsume_with


def eliminate(s: State, limit: i64) -> None:
    list_occurrences(s, MAX_LISTED_SIZE)
    pinned = _variables_of_unlisted_clauses(s)
    for _ in range(MAX_ROUNDS):
        if s.options.subsume:
            subsume_pending(s, s.stats.ticks + (limit - s.stats.ticks) // 2)
        if not s.options.eliminate or not may_go_on(s, limit):
            break
        if not _eliminate_pending(s, pinned, limit):
            _raise_bound(s)
            break
    release(pinned)
    for ref in s.clauses.data[: s.clauses.size]:
        clause = clause_at(s, ref)
        if clause.glue:
            for lit in clause.lits[: clause.size]:
                if s.variables[lit >> 1].status == ELIMINATED:
                    discard(s, ref)
    return_to_watches(s)


def _variables_of_unlisted_clauses(s: State) -> cython.p_uchar:
    """A flag for each variable. A flagged one must stay: the lists do not have all its clauses."""
    flags = cython.cast(cython.p_uchar, zeroed(s, s.size))
    for ref in s.clauses.data[: s.clauses.size]:
        clause = clause_at(s, ref)
        if not clause.glue and clause.size > MAX_LISTED_SIZE:
            for lit in clause.lits[: clause.size]:
                flags[lit >> 1] = True
            s.stats.ticks += clause.size >> 4
    return flags


def _raise_bound(s: State) -> None:
    if s.due.growth < s.options.eliminate_bound:
        s.due.growth = min(max(1, 2 * s.due.growth), s.options.eliminate_bound)
        for var in range(1, s.size):
            s.variables[var].pending |= TO_ELIMINATE


def _eliminate_pending(s: State, pinned: cython.p_uchar, limit: i64) -> cython.bint:
    """One round, the cheapest variables first. False if there is nothing more to do under this bound."""
    for var in range(1, s.size):
        variable = s.variables + var
        if (
            variable.status == ACTIVE
            and variable.pending & TO_ELIMINATE
            and not (variable.frozen or pinned[var])
        ):
            positive: i64 = drop_garbage(s, 2 * var)
            negative: i64 = drop_garbage(s, 2 * var + 1)
            push_ranked(s, s.keys, min(positive * negative + positive + negative, INT_MAX), var)
    sort_by_rank(s, s.keys)
    before = s.stats.eliminated
    for key in s.keys.data[: s.keys.size]:
        if may_go_on(s, limit) and is_active(s, 2 * item_of(key)):
            s.variables[item_of(key)].pending &= ~TO_ELIMINATE
            _try_variable(s, 2 * item_of(key))
    s.keys.size = 0
    return s.stats.eliminated - before > s.stats.active // 200 or not may_go_on(s, limit)


def _try_variable(s: State, pivot: Lit) -> None:
    positive, negative = drop_garbage(s, pivot), drop_garbage(s, pivot ^ 1)
    if positive and negative and positive + negative > MAX_OCCURRENCES:
        return
    bound: i64 = positive + negative + s.due.growth
    gate: Stack = s.analyzed
    defined: cython.bint = s.options.gates and positive * negative > 1 and find_definition(s, pivot, gate)
    first = _move_to_front(s, pivot, gate) if defined else positive
    second = _move_to_front(s, pivot ^ 1, gate) if defined else negative
    gate.size = 0
    if _pair_clauses(s, pivot, first, second, bound):
        s.stats.gates += defined
        _replace_by_resolvents(s, pivot)
    s.work.size = 0


def _move_to_front(s: State, lit: Lit, gate: Stack) -> cython.int:
    """Returns how many of the literal's clauses are in the gate."""
    watches = s.watches[lit].data
    front: cython.int = 0
    for ref in gate.data[: gate.size]:
        for i in range(front, s.watches[lit].size):
            if ref_of(watches[i]) == ref:
                watches[front], watches[i] = watches[i], watches[front]
                front += 1
                break
    s.stats.ticks += gate.size * s.watches[lit].size >> 3
    return front


def _pair_clauses(s: State, pivot: Lit, first: cython.int, second: cython.int, bound: i64) -> cython.bint:
    """List in `s.work` the pairs to resolve: one clause is among the `first` or `second` of its list.

    False if there are more than `bound`, or a resolvent is too long.
    """
    positives, negatives = s.watches + pivot, s.watches + (pivot ^ 1)
    fits: cython.bint = True
    for i in range(positives.size):
        ref = ref_of(positives.data[i])
        set_marks(s, clause_at(s, ref), True)
        s.marks[pivot] = False
        for watch in negatives.data[: negatives.size if i < first else second]:
            s.stats.ticks += 1 + (clause_at(s, ref_of(watch)).size >> 4)
            new = _count_unmarked(s, clause_at(s, ref_of(watch)))
            if new < 0:
                continue
            push(s, s.work, ref)
            push(s, s.work, ref_of(watch))
            fits = s.work.size <= 2 * bound and clause_at(s, ref).size + new - 2 <= MAX_RESOLVENT
            if not fits:
                break
        set_marks(s, clause_at(s, ref), False)
        if not fits:
            return False
    return True


def _count_unmarked(s: State, clause: Clause) -> cython.int:
    """-1 if the resolvent with the marked clause is a tautology."""
    count: cython.int = 0
    for lit in clause.lits[: clause.size]:
        if s.marks[lit ^ 1]:
            return -1
        count += not s.marks[lit]
    return count


def _replace_by_resolvents(s: State, pivot: Lit) -> None:
    first_new = s.clauses.size
    for i in range(0, s.work.size, 2):
        _resolve(s, pivot, s.work.data[i], s.work.data[i + 1])
    for sign in range(2):
        watches = s.watches + (pivot ^ sign)
        for watch in watches.data[: watches.size]:
            clause = clause_at(s, ref_of(watch))
            set_aside(s, pivot ^ sign, clause.lits, clause.size)
            discard(s, ref_of(watch))
        watches.size = 0
    deactivate(s, pivot >> 1)
    s.stats.eliminated += 1
    propagate_occurrences(s)
    if s.options.subsume:
        for ref in s.clauses.data[first_new : s.clauses.size]:
            subsume_with(s, ref)


def _resolve(s: State, pivot: Lit, positive: Ref, negative: Ref) -> None:
    """An earlier resolvent may have been a unit, so literals can have values."""
    first, second = clause_at(s, positive), clause_at(s, negative)
    if is_satisfied(s, first) or is_satisfied(s, second):
        return
    set_marks(s, first, True)
    for lit in first.lits[: first.size]:
        if lit != pivot and not s.values[lit]:
            push(s, s.lemma, lit)
    for lit in second.lits[: second.size]:
        if lit != pivot ^ 1 and not s.values[lit] and not s.marks[lit]:
            push(s, s.lemma, lit)
    set_marks(s, first, False)
    cite(s, positive)
    cite(s, negative)
    if ref := store_lemma(s, IRREDUNDANT):
        add_occurrences(s, ref)
