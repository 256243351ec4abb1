cimport cython

from tollens.engine.cones.agenda cimport Agenda
from tollens.engine.cones.store cimport Clause, Lit, Lits, Store, Watches
from tollens.engine.cones.trail cimport Reason, Trail


@cython.final
cdef class Learner:
    cdef list blocks
    cdef Trail trail
    cdef Agenda agenda
    cdef Watches lasting, temporary
    cdef int limit, room  # of the lasting and temporary clauses, before some are forgotten
    cdef Lits lits  # of the clause in hand
    cdef int size, frame, open
    cdef char* seen  # by variable
    cdef int* met  # the variables that are seen
    cdef int met_size
    cdef char* failed  # by literal: whether it is in the core
    cdef Lits core
    cdef int core_size

    cdef int analyze(self) noexcept nogil
    cdef void resolve(self, Reason* reason, int size) noexcept nogil
    cdef bint is_implied(self, Lit lit) noexcept nogil
    cdef void meet(self, int var) noexcept nogil
    cdef void meet_reason(self, Reason* reason, int size) noexcept nogil
    cdef void find_core(self, Lit refused) noexcept nogil
    cdef void forget_marks(self) noexcept nogil
    cdef Clause keep(self, Lits lits, int size, int frame) except NULL nogil
    cdef void start_question(self) noexcept nogil
    cdef void reduce(self, long long extra_room) noexcept nogil
    cdef void thin_out(self, Watches* clauses) noexcept nogil
