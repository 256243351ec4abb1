cimport cython

from tollens.check.clauses cimport Clause
from tollens.check.vectors cimport Ints

cdef struct Watch:
    Clause* clause
    int blocker  # another of its literals: while that is true, the clause needs no look

cdef struct Watches:
    Watch* items
    int size, capacity

@cython.final
cdef class Propagator:
    cdef Py_ssize_t room
    cdef char* is_true  # by literal
    cdef Watches* watches  # by 2 * literal + whether the clause is marked
    cdef Clause** reasons  # by variable; NULL for an assumption
    cdef char* justified  # by variable: all that its value rests on is marked
    cdef int* positions  # by variable: its place on the trail
    cdef int* trail
    cdef int trail_size
    cdef int marked_head, unmarked_head  # how much of the trail each kind of clause has seen
    cdef int resume  # how far the unmarked clauses have got with the literal at their head
    cdef Clause* conflict
    cdef Ints pending

    cdef int make_room(self, Py_ssize_t room) except -1
    cdef void assign(self, int literal, Clause* reason) noexcept
    cdef void undo(self, int trail_size) noexcept
    cdef int attach(self, Clause* clause) except -1
    cdef int rank(self, int literal) noexcept
    cdef void detach(self, Clause* clause) noexcept
    cdef int watch(self, int literal, Clause* clause, int blocker) except -1
    cdef int unwatch(self, int literal, Clause* clause) noexcept
    cdef bint is_reason(self, Clause* clause) noexcept
    cdef bint propagate(self) except -1
    cdef int visit(self, int literal, bint marked, int start) except -2
    cdef int justify(self, int literal) except -1
    cdef int justify_conflict(self) except -1
    cdef int mark(self, Clause* clause) except -1
