cimport cython

from tollens.circuit.gates cimport Circuit
from tollens.circuit.ints cimport Ints
from tollens.circuit.merges cimport Merges

cdef enum:
    MOST_LEAVES = 12
    MOST_GATES = 120
    WORDS = 1 << (MOST_LEAVES - 6)


@cython.final
cdef class Window:
    cdef Merges merges
    cdef Circuit circuit
    cdef Ints leaves, gates, rows, storage

    cdef int proves(self, int node, int target) except -1
    cdef int admit(self, int literal) except -1
    cdef int grow(self, int most_leaves) except -1
    cdef int cost(self, int node) noexcept
    cdef bint agree(self, int node, int target) noexcept
    cdef unsigned long long* table(self, int literal) noexcept
