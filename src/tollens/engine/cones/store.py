# cython: infer_types=True, cdivision=True
"""Watched clauses, each with the highest frame in which it holds.

A watch repeats the frame, so a question about a higher one passes the clause by without reading it.
"""

from typing import Any

import cython
from cython.cimports.libc.stdlib import free, realloc
from cython.cimports.libc.string import memset
from cython.cimports.tollens.engine.cones.store import (
    FALSE_LIT,
    GATES_ALONE,
    TEMPORARY,
    Clause,
    ClauseFields,
    Lit,
    Lits,
    Watch,
    Watches,
    append,
)


def zeroed(owner: Any, count: cython.size_t, item: cython.size_t) -> cython.p_void:
    """An array that lives as long as the list."""
    block: bytearray = bytearray((count + 1) * item)
    owner.append(block)
    return cython.cast(cython.p_char, block)


def resized(data: cython.p_void, size: cython.size_t) -> cython.p_void:
    moved = realloc(data, size)
    if not moved:
        with cython.gil:
            raise MemoryError
    return moved


class Store:
    def __init__(self, literals: cython.int) -> None:
        self.watches = cython.cast(
            cython.pointer[Watches], resized(cython.NULL, literals * cython.sizeof(Watches))
        )
        memset(self.watches, 0, literals * cython.sizeof(Watches))
        self.literals = literals

    def __dealloc__(self) -> None:
        for lit in range(self.literals):
            for at in range(self.watches[lit].size):
                clause: Clause = self.watches[lit].data[at].clause
                if clause.size < 0:  # this is its second watch
                    free(clause)
                else:
                    clause.size = -1
            free(self.watches[lit].data)
        free(self.watches)

    def add(self, lits: Lits, size: cython.int, frame: cython.int) -> Clause:
        clause = cython.cast(
            Clause, resized(cython.NULL, cython.sizeof(ClauseFields) + size * cython.sizeof(Lit))
        )
        clause.size, clause.frame, clause.stamp = size, frame, 0
        clause.lits[0] = clause.lits[1] = FALSE_LIT
        for at in range(size):
            clause.lits[at] = lits[at]
        seen_up_to: cython.int = GATES_ALONE if frame == TEMPORARY else frame
        for side in range(2):
            append(self.watches + clause.lits[side], clause, clause.lits[1 - side], seen_up_to)
        return clause

    def remove(self, clause: Clause) -> None:
        for side in range(2):
            watches = self.watches + clause.lits[side]
            watch = _find(watches, clause)
            watches.size -= 1
            watch[0] = watches.data[watches.size]
        free(clause)

    def move(self, clause: Clause, frame: cython.int) -> None:
        clause.frame = frame
        for side in range(2):
            _find(self.watches + clause.lits[side], clause).frame = frame


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _find(watches: cython.pointer[Watches], clause: Clause) -> cython.pointer[Watch]:
    watch = watches.data + watches.size - 1
    while watch.clause != clause:
        watch -= 1
    return watch
