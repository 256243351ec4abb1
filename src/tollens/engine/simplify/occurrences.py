# cython: infer_types=True, cdivision=True
"""Full occurrence lists, which take the place of the watch lists while some simplifiers run.

They hold the irredundant clauses, with a signature in place of the blocker. Garbage is dropped lazily.
"""

import cython
from cython.cimports.tollens.engine.core.collect import collect_garbage, remove_fixed_literals, tidy
from cython.cimports.tollens.engine.core.state import Lit, Ref, State, clause_at
from cython.cimports.tollens.engine.core.watches import add_watch, clear_lists, lay_out_lists, ref_of
from cython.cimports.tollens.engine.simplify.occurrences import signature_of


def list_occurrences(s: State, max_size: cython.int) -> None:
    """The clauses must be tidy."""
    clear_lists(s)
    for ref in s.clauses.data[: s.clauses.size]:
        clause = clause_at(s, ref)
        if not clause.glue and clause.size <= max_size:
            for lit in clause.lits[: clause.size]:
                s.watches[lit].capacity += 1
    lay_out_lists(s)
    for ref in s.clauses.data[: s.clauses.size]:
        if not clause_at(s, ref).glue and clause_at(s, ref).size <= max_size:
            add_occurrences(s, ref)


def add_occurrences(s: State, ref: Ref) -> None:
    clause = clause_at(s, ref)
    signature = signature_of(clause)
    for lit in clause.lits[: clause.size]:
        add_watch(s, lit, signature, 2 * ref)
    s.stats.ticks += clause.size


def drop_garbage(s: State, lit: Lit) -> cython.int:
    """Returns how many clauses the literal is in."""
    watches = s.watches + lit
    kept: cython.int = 0
    for watch in watches.data[: watches.size]:
        watches.data[kept] = watch
        kept += not clause_at(s, ref_of(watch)).garbage
    s.stats.ticks += 1 + watches.size
    watches.size = kept
    return kept


def propagate_occurrences(s: State) -> None:
    """Remove newly fixed literals from the listed clauses."""
    while s.propagated < s.trail_size and not s.refuted:
        s.propagated += 1
        for sign in range(2):
            watches = s.watches + (s.trail[s.propagated - 1] ^ sign)
            for watch in watches.data[: watches.size]:
                remove_fixed_literals(s, ref_of(watch))
            s.stats.ticks += 1 + watches.size
            watches.size = 0


def return_to_watches(s: State) -> None:
    collect_garbage(s)
    if s.stats.fixed > s.due.tidy_fixed:
        s.propagated = 0  # the clauses that were not listed have yet to see the new units
    tidy(s)
