cimport cython

from tollens.circuit.gates cimport Circuit
from tollens.circuit.ints cimport Ints


@cython.final
cdef class Merges:
    cdef readonly Circuit circuit
    cdef Ints targets
    cdef readonly list history

    cpdef int merge(self, int node, int target) except -1


cdef inline int survivor(Merges merges, int literal) noexcept:
    cdef int node = literal if literal > 0 else -literal
    while node < merges.targets.size and merges.targets.data[node]:
        literal = merges.targets.data[node] if literal > 0 else -merges.targets.data[node]
        node = literal if literal > 0 else -literal
    return literal
