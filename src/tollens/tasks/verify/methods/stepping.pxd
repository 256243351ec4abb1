cimport cython

from tollens.engine.cones.solver cimport ConeSolver
from tollens.engine.cones.store cimport Lit, Lits, u64
from tollens.engine.cones.wiring cimport Wiring
from tollens.tasks.verify.methods.frames cimport Cube


@cython.final
cdef class Stepper:
    cdef list blocks
    cdef readonly Wiring wiring
    cdef readonly ConeSolver solver  # with the frames' lemmas
    cdef ConeSolver lifter  # with the gates alone
    cdef ConeSolver starter  # with the initial states, unless the resets say it all
    cdef int latches
    cdef Lit step, constraint
    cdef Lits following  # by literal of a latch
    cdef char* never_initial  # likewise
    cdef Lits goals  # the gates that the last question wanted true
    cdef int goal_count
    cdef Lits inputs  # of the last predecessor, with the hidden latches that it needs
    cdef int input_count
    cdef Lits scratch, clause
    cdef char* kept  # by place in a cube
    cdef u64* keys
    cdef float* activity  # by latch: how much it has figured in lemmas of late
    cdef float increment
    cdef char* revealed  # by literal of a latch: whether cubes may have it

    cdef int can_hold(self, Lit target, int level) except -1 nogil
    cdef int can_enter(self, Cube cube, int level, bint from_outside) except -1 nogil
    cdef int ask(self, int level, Lits clause, int size) except -1 nogil
    cdef int shrink(self, Cube cube) except -1 nogil
    cdef void keep_only(self, Cube cube) noexcept nogil
    cdef int meets_start(self, Cube cube) except -1 nogil
    cdef int predecessor(self, Cube cube) except -1 nogil
    cdef void sort(self, Cube cube, const char* favoured) noexcept nogil
    cdef void reward(self, Cube cube) noexcept nogil
    cdef object first_state(self, Cube cube, object needs)
    cdef long long ticks(self) noexcept nogil
