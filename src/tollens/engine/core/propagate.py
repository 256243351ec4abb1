# cython: infer_types=True, cdivision=True
"""Unit propagation with two watched literals: the loop in which the engine spends most of its time.

Once a false literal has been propagated, each clause that still watches it has a true literal.

The time goes on cache misses and mispredicted branches, so the work is done in two stages. The first scans
watch lists without a branch, and prefetches each clause whose blocker is not true. The second visits a batch
of such clauses, which by then have arrived. The stages are kept out of the .pxd so that they are inlined.
"""

import cython
from cython.cimports.tollens.engine.core.clauses import HEADER_WORDS, refute
from cython.cimports.tollens.engine.core.memory import reserve_wide
from cython.cimports.tollens.engine.core.propagate import BATCH, Visit
from cython.cimports.tollens.engine.core.state import (
    Clause,
    Lit,
    Lits,
    Ref,
    State,
    Value,
    Watch,
    clause_at,
    i64,
    level_of,
    prefetch,
    u32,
    u64,
)
from cython.cimports.tollens.engine.core.trail import assign, backtrack
from cython.cimports.tollens.engine.core.watches import add_watch, is_binary, ref_of, watch_new_clauses


def propagate(s: State) -> Ref:
    """Returns a clause whose literals are all false, or 0."""
    conflict: Ref = 0
    first = s.propagated
    while not conflict and s.propagated < s.trail_size:
        count: i64 = 0
        while s.propagated < s.trail_size and count < BATCH:
            count = _scan(s, s.trail[s.propagated] ^ 1, count)
            s.propagated += 1
        conflict = _visit(s, count)
    s.stats.propagations += s.propagated - first
    return conflict


def settle(s: State) -> cython.bint:
    """Go to level 0, watch every clause and propagate. False if that refutes the formula."""
    backtrack(s, 0)
    if not s.refuted:
        watch_new_clauses(s)
        if conflict := propagate(s):
            refute(s, conflict)
    return not s.refuted


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _scan(s: State, falsified: Lit, count: i64) -> i64:
    """Add to the `count` visits that are due. The watch of a long clause leaves its list until its visit."""
    values, arena = s.values, s.arena.data
    watches = s.watches + falsified
    size: i64 = watches.size
    if 2 * (count + size) > s.visits.capacity:
        reserve_wide(s, s.visits, 2 * (count + size))
    visits = cython.cast(cython.pointer[Visit], s.visits.data)
    kept: cython.pointer[Watch] = watches.data
    for watch in watches.data[:size]:
        due: u64 = values[watch.blocker] <= 0
        leaves: u64 = due & ~watch.tag
        prefetch(arena + HEADER_WORDS + (ref_of(watch) & -leaves))
        kept[0] = visits[count].watch = watch
        visits[count].falsified = falsified
        kept += leaves ^ 1
        count += due
    watches.size = kept - watches.data
    s.stats.ticks += 1 + (size >> 4)
    return count


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _visit(s: State, count: i64) -> Ref:
    visit: cython.pointer[Visit] = cython.cast(cython.pointer[Visit], s.visits.data)
    end: cython.pointer[Visit] = visit + count
    values = s.values
    s.stats.ticks += 2 * count
    conflict: Ref = 0
    while visit != end and not conflict:
        watch, falsified = visit.watch, visit.falsified
        visit += 1
        if not is_binary(watch):
            conflict = _visit_long(s, values, watch.tag, falsified)
        elif not values[watch.blocker]:
            assign(s, watch.blocker, level_of(s, falsified), ref_of(watch), falsified)
        elif values[watch.blocker] < 0:
            conflict = ref_of(watch)
    while visit != end:
        if not is_binary(visit.watch):
            add_watch(s, visit.falsified, visit.watch.blocker, visit.watch.tag)
        visit += 1
    return conflict


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _visit_long(s: State, values: cython.pointer[Value], tag: u32, falsified: Lit) -> Ref:
    ref: Ref = tag >> 1
    clause = clause_at(s, ref)
    lits: Lits = clause.lits
    other: Lit = lits[0] ^ lits[1] ^ falsified
    value = values[other]
    if value <= 0 and (place := _find_unfalsified(clause, values)):
        replacement = lits[place]
        clause.searched = place
        lits[0], lits[1], lits[place] = other, replacement, falsified
        add_watch(s, replacement, other, tag)
        return 0
    add_watch(s, falsified, other, tag)
    if value > 0 or ref == s.ignored:
        return 0
    if value < 0:
        return ref
    level = level_of(s, falsified)
    assign(s, other, level if level == s.level else _highest_level(s, clause, other), ref, 0)
    return 0


def _find_unfalsified(clause: Clause, values: cython.pointer[Value]) -> i64:
    """Going round from where the last search ended keeps long clauses linear (Gent 2013)."""
    lits: Lits = clause.lits
    place: i64
    for place in range(clause.searched, clause.size):
        if values[lits[place]] >= 0:
            return place
    for place in range(2, clause.searched):
        if values[lits[place]] >= 0:
            return place
    return 0


def _highest_level(s: State, clause: Clause, implied: Lit) -> cython.int:
    level: cython.int = 0
    for lit in clause.lits[: clause.size]:
        if lit != implied:
            level = max(level, level_of(s, lit))
    return level
