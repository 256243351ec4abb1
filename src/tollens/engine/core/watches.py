# cython: infer_types=True, cdivision=True
"""Watch lists. They are cut from one pool, and laid out afresh after each simplification.

A list that outgrows its place moves and leaves a hole. No other list moves, so one list can be walked while
others grow.
"""

import cython
from cython.cimports.libc.string import memcpy, memmove, memset
from cython.cimports.tollens.engine.core.memory import push_wide, release, resize
from cython.cimports.tollens.engine.core.state import (
    Lit,
    Ref,
    State,
    Watch,
    Watches,
    WatchesFields,
    clause_at,
    i64,
    u32,
)
from cython.cimports.tollens.engine.core.watches import add_watch, ref_of


def watch_clause(s: State, ref: Ref) -> None:
    clause = clause_at(s, ref)
    tag: u32 = 2 * ref + (clause.size == 2)
    add_watch(s, clause.lits[0], clause.lits[1], tag)
    add_watch(s, clause.lits[1], clause.lits[0], tag)


def remove_watch(s: State, lit: Lit, ref: Ref) -> None:
    watches = s.watches + lit
    place = 0
    while ref_of(watches.data[place]) != ref:
        place += 1
    watches.size -= 1
    memmove(watches.data + place, watches.data + place + 1, (watches.size - place) * cython.sizeof(Watch))
    s.stats.ticks += 1 + (watches.size >> 3)


def watch_new_clauses(s: State) -> None:
    """Watch the clauses that were stored since the last call. Binary ones go first, being cheaper."""
    if not s.watched and (s.clauses.size or s.listed):
        clear_lists(s)
        for ref in s.clauses.data[: s.clauses.size]:
            for lit in clause_at(s, ref).lits[:2]:
                s.watches[lit].capacity += 1
        lay_out_lists(s)
    for ref in s.clauses.data[s.watched : s.clauses.size]:
        if clause_at(s, ref).size == 2:
            watch_clause(s, ref)
    for ref in s.clauses.data[s.watched : s.clauses.size]:
        if clause_at(s, ref).size > 2:
            watch_clause(s, ref)
    s.stats.ticks += 2 * (s.clauses.size - s.watched)
    s.watched = s.clauses.size


def clear_lists(s: State) -> None:
    for chunk in s.chunks.data[: s.chunks.size]:
        release(cython.cast(cython.p_void, cython.cast(cython.size_t, chunk)))
    s.chunks.size = s.chunks_size = s.watched = 0
    s.spare, s.spare_size, s.listed = s.pool, s.pool_size, False
    for lit in range(2, 2 * s.size):
        memset(s.watches + lit, 0, cython.sizeof(WatchesFields))


def lay_out_lists(s: State) -> None:
    """Place the empty lists side by side, each with a little more than the capacity that it asks for."""
    total: i64 = 0
    for lit in range(2, 2 * s.size):
        if s.watches[lit].capacity:
            s.watches[lit].capacity += 1 + s.watches[lit].capacity // 4
            total += s.watches[lit].capacity
    if total > s.pool_size:
        release(s.pool)
        s.spare_size = s.pool_size = total + total // 8
        s.spare = s.pool = cython.cast(
            cython.pointer[Watch], resize(s, cython.NULL, s.pool_size * cython.sizeof(Watch))
        )
    for lit in range(2, 2 * s.size):
        s.watches[lit].data = _cut(s, s.watches[lit].capacity)


def enlarge_list(s: State, watches: Watches) -> None:
    capacity = max(4, 2 * watches.capacity)
    if capacity > s.spare_size:
        _add_chunk(s, capacity + 512 + (s.pool_size + s.chunks_size) // 4)
    data = _cut(s, capacity)
    if watches.size:
        memcpy(data, watches.data, watches.size * cython.sizeof(Watch))
    watches.data, watches.capacity = data, capacity


def _add_chunk(s: State, size: i64) -> None:
    s.spare = cython.cast(cython.pointer[Watch], resize(s, cython.NULL, size * cython.sizeof(Watch)))
    s.spare_size = size
    s.chunks_size += size
    push_wide(s, s.chunks, cython.cast(cython.size_t, s.spare))


def _cut(s: State, size: i64) -> cython.pointer[Watch]:
    s.listed |= size > 0
    s.spare += size
    s.spare_size -= size
    return s.spare - size
