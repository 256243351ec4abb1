cimport cython

from tollens.engine.cones.agenda cimport Agenda
from tollens.engine.cones.learning cimport Learner
from tollens.engine.cones.store cimport Clause, Lit, Lits, Store, Watches, u64
from tollens.engine.cones.trail cimport Trail
from tollens.engine.cones.wiring cimport Wiring

cdef enum:
    UNSATISFIABLE
    SATISFIABLE
    UNDECIDED

cdef struct Level:
    int start  # on the trail
    int aside  # how much of the agenda was set aside before it


@cython.final
cdef class ConeSolver:
    cdef list blocks
    cdef object poll
    cdef Wiring wiring
    cdef Store store
    cdef Trail trail
    cdef Agenda agenda
    cdef Learner learner
    cdef Watches required
    cdef u64* cone  # of the question in hand
    cdef u64* base_cone  # in which level 0 was propagated
    cdef bint base_is_stale, base_fails
    cdef Level* levels
    cdef Clause temporary
    cdef int scanned  # the gates on the trail before this are justified or on the agenda
    cdef int justified  # the size of the trail when all were, in the last solution
    cdef int justified_level
    cdef int* bound  # the leaves that are in some lemma
    cdef char* is_bound
    cdef int bound_size, bound_done
    cdef long long* stirred  # by variable: the last question in which it was worth a decision of its own
    cdef long long patience  # conflicts for one question
    cdef long long next_poll, counted  # in ticks
    cdef long long questions, conflicts, decisions

    cpdef int require(self, Lit lit, int frame) except -1
    cdef Clause add_lemma(self, Lits lits, int size, int frame) except NULL nogil
    cdef void move_lemma(self, Clause lemma, int frame) noexcept nogil
    cdef void remove_lemma(self, Clause lemma) noexcept nogil
    cdef int solve(self, int frame, Lits assumed, int count, Lits clause, int size) except -1 nogil
    cdef int focus(self, int frame, Lits assumed, int count, Lits clause, int size) except -1 nogil
    cdef int lay_base(self, int frame) except -1 nogil
    cdef int add_temporary(self, Lits lits, int size) except -1 nogil
    cdef int assume(self, Lits assumed, int count) except -1 nogil
    cdef int search(self) except -1 nogil
    cdef int learn(self) except -1 nogil
    cdef Lit next_decision(self) noexcept nogil
    cdef Lit unmet_demand(self, Lit lit) noexcept nogil
    cdef Lit way_to_meet(self, Lits lits, int size) noexcept nogil
    cdef void open_level(self) noexcept nogil
    cdef void backtrack(self, int level) noexcept nogil
    cdef int attend(self) except -1 nogil


cdef inline bint is_true(ConeSolver solver, Lit lit) noexcept nogil:
    return solver.trail.values[lit] > 0

cdef inline bint in_core(ConeSolver solver, Lit lit) noexcept nogil:
    return solver.learner.failed[lit]
