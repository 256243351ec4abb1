cimport cython

from tollens.engine.core.state cimport Lit, i64
from tollens.engine.reasoners.linear.program cimport Program
from tollens.engine.reasoners.linear.state cimport View

cdef struct Gains:  # of the bound for each unit that a column was moved: down, then up
    double total[2]
    int count[2]

cdef struct Candidate:
    int place
    double value


@cython.final
cdef class Branching:
    cdef Program program
    cdef Gains* gains  # by place in the program
    cdef Gains overall
    cdef Candidate* candidates
    cdef int last_place, last_side  # of the branch whose gain is yet to be seen; the place is -1 for none
    cdef double last_distance, last_bound
    cdef i64 trial_ticks
    cdef bint diving  # it is after a solution, and not a proof

    cdef void observe(self, double bound) noexcept nogil
    cdef void _note(self, int place, int side, double gain) noexcept nogil
    cdef double _estimate(self, int place, int side) noexcept nogil
    cdef Lit choose(self) noexcept nogil
    cdef Lit _dive(self, int count) noexcept nogil
    cdef int _gather(self) noexcept nogil
    cdef void _try(self, Candidate candidate, double bound) noexcept nogil
    cdef Lit _literal(self, View view, double value) noexcept nogil
    cdef Lit _go_to_solution(self) noexcept nogil
