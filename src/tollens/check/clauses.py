# cython: boundscheck=False, wraparound=False
"""The checker's clauses, in a hash table: by number for LRAT, and by a hash of the literals for DRAT."""

import cython
from cython.cimports.libc.stdlib import free
from cython.cimports.tollens.check.clauses import Clause, ClausePointer, bucket
from cython.cimports.tollens.check.vectors import Ints, resized, zero_extended


@cython.cclass
class Clauses:
    def __cinit__(self) -> None:
        self.widen()

    def __dealloc__(self) -> None:
        at: cython.Py_ssize_t
        for at in range(self.width):
            while clause := self.buckets[at]:
                self.buckets[at] = clause.next
                free(clause)
        free(self.buckets)

    def add(self, key: cython.longlong, literals: cython.pointer[Ints]) -> ClausePointer:
        if self.count == self.width:
            self.widen()
        size: cython.size_t = cython.sizeof(Clause) + max(0, literals.size - 2) * cython.sizeof(cython.int)
        clause = cython.cast(ClausePointer, resized(cython.NULL, size))
        clause.key = key
        clause.size = literals.size
        clause.pivot = literals.items[0] if literals.size else 0
        clause.live, clause.marked = True, False
        at: cython.Py_ssize_t
        for at in range(literals.size):
            clause.literals[at] = literals.items[at]
        clause.next = bucket(self, key)[0]
        bucket(self, key)[0] = clause
        self.count += 1
        return clause

    def unlink(self, clause: ClausePointer) -> cython.void:
        """Take a clause out of the table. Freeing it is now up to the caller."""
        link = bucket(self, clause.key)
        while link[0] != clause:
            link = cython.address(link[0].next)
        link[0] = clause.next
        clause.live = False
        self.count -= 1

    def widen(self) -> cython.int:
        old, old_width = self.buckets, self.width
        width: cython.Py_ssize_t = 2 * old_width or 64
        fresh = zero_extended(cython.NULL, 0, width, cython.sizeof(ClausePointer))
        self.buckets, self.width = cython.cast(cython.pointer[ClausePointer], fresh), width
        at: cython.Py_ssize_t
        for at in range(old_width):
            while clause := old[at]:
                old[at] = clause.next
                clause.next = bucket(self, clause.key)[0]
                bucket(self, clause.key)[0] = clause
        free(old)
        return 0
