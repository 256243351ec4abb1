cimport cython

from tollens.circuit.ints cimport Ints
from tollens.solving.counting.propagation cimport Propagator, i64


@cython.final
cdef class Learner:
    cdef Propagator p
    cdef Ints clause, premises, marked, units
    cdef int reason, level  # of the last clause: where it is stored, and from which level on it is unit
    cdef i64 conflicts, next_reduction, reductions

    cdef bint learn(self) except -1
    cdef bint explain(self, int reason, int variable) except -1
    cdef bint resolve(self) except -1
    cdef bint is_implied(self, int variable, int depth) except -1
    cdef int keep(self) except -1
    cdef bint assert_units(self) noexcept
    cdef int reduce(self) except -1
