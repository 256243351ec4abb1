cimport cython

from tollens.tasks.verify.methods.frames cimport Cube, CubeFields, Frames
from tollens.tasks.verify.methods.stepping cimport Stepper

cdef enum:
    DEEPEST = 16  # the most states that one counterexample to generalisation may be traced back through

cdef struct Zeal:
    int counterexamples  # that may be blocked in a row, for the sake of dropping one literal
    int states  # that may be looked at in blocking one


@cython.final
cdef class Generaliser:
    cdef list blocks
    cdef Stepper stepper
    cdef Frames frames
    cdef CubeFields cubes[DEEPEST + 6]  # a stack of room to work in
    cdef int cubes_used
    cdef int states_left

    cdef Cube borrow(self) noexcept nogil
    cdef int learn(self, Cube cube, int level, Zeal zeal) except -1 nogil
    cdef void arrange(self, Cube cube, int level) noexcept nogil
    cdef int drop_literals(self, Cube cube, int level, Zeal zeal) except -1 nogil
    cdef int make_inductive(self, Cube cube, int level, Zeal zeal) except -1 nogil
    cdef int block_predecessor(self, int level) except -1 nogil
