# cython: infer_types=True, cdivision=True
"""Unit propagation with two watched literals: the loop in which the engine spends most of its time.

Once a false literal has been propagated, each clause that still watches it has a true literal.
"""

import cython
from cython.cimports.libc.string import memmove
from cython.cimports.tollens.engine.clauses import refute
from cython.cimports.tollens.engine.state import Clause, Lit, Lits, Ref, State, Value, Watch, i64, level_of
from cython.cimports.tollens.engine.trail import assign, backtrack
from cython.cimports.tollens.engine.watches import add_watch, is_binary, ref_of, watch_new_clauses


def propagate(s: State) -> Ref:
    """Returns a clause whose literals are all false, or 0."""
    conflict: Ref = 0
    first = s.propagated
    while not conflict and s.propagated < s.trail_size:
        s.propagated += 1
        conflict = _visit_watches(s, s.trail[s.propagated - 1] ^ 1)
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


def _visit_watches(s: State, falsified: Lit) -> Ref:
    values, arena = s.values, s.arena.data
    watches = s.watches + falsified
    read: cython.pointer[Watch] = watches.data
    write: cython.pointer[Watch] = read
    end = read + watches.size
    level = level_of(s, falsified)
    ticks: i64 = 1 + (watches.size >> 4)
    conflict: Ref = 0
    while read != end:
        watch = write[0] = read[0]
        read += 1
        write += 1
        value = values[watch.blocker]
        if value > 0:
            continue
        if is_binary(watch):
            if value < 0:
                conflict = ref_of(watch)
                break
            assign(s, watch.blocker, level, ref_of(watch), falsified)
            ticks += 1
            continue

        ticks += 1
        clause = cython.cast(Clause, arena + ref_of(watch))
        lits: Lits = clause.lits
        other: Lit = lits[0] ^ lits[1] ^ falsified
        value = values[other]
        if value > 0:
            write[-1].blocker = other
            continue
        if place := _find_unfalsified(clause, values):
            replacement = lits[place]
            clause.searched = place
            if s.options.x8 and values[replacement] > 0:
                write[-1].blocker = replacement
                continue
            lits[0], lits[1], lits[place] = other, replacement, falsified
            add_watch(s, replacement, other, watch.tag)
            write -= 1
            ticks += 1
        elif ref_of(watch) == s.ignored:
            continue
        elif value < 0:
            conflict = ref_of(watch)
            break
        else:
            assign(
                s, other, level if level == s.level else _highest_level(s, clause, other), ref_of(watch), 0
            )
            ticks += 1

    if write != read:
        memmove(write, read, (end - read) * cython.sizeof(Watch))
        watches.size -= read - write
    s.stats.ticks += ticks
    return conflict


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
