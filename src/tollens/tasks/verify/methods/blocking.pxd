cimport cython

from tollens.engine.cones.store cimport Lit, Lits
from tollens.tasks.verify.methods.frames cimport Cube, CubeFields, Frames
from tollens.tasks.verify.methods.generalising cimport Generaliser, Zeal
from tollens.tasks.verify.methods.stepping cimport Stepper

cpdef enum Outcome:
    UNFINISHED
    CLEAR  # the top frame keeps the target out
    PATH
    INVARIANT

# With these inputs every state of the cube steps into the successor's or, at the end, is a target.
cdef struct ObligationFields:
    CubeFields cube
    Lits inputs
    int input_count
    int holders  # the queue, and its predecessors
    float tries  # how often it has come up of late
    ObligationFields* successor
    ObligationFields* below  # in the queue
ctypedef ObligationFields* Obligation


@cython.final
cdef class Blocker:
    cdef Stepper stepper
    cdef readonly Frames frames
    cdef Generaliser generaliser
    cdef Lit target
    cdef Obligation* queue  # a stack for each frame, and one for the frame to come
    cdef int stacks, lowest
    cdef public bint looks_ahead
    cdef int pushing, unpushed  # the frame whose lemmas are being moved on, and how many are still to try
    cdef readonly int fixpoint
    cdef Cube cube
    cdef bint eager

    cdef int advance(self) except -1 nogil
    cdef int examine(self, Obligation obligation, int level) except -1 nogil
    cdef Zeal zeal_for(self, Obligation obligation) noexcept nogil
    cdef int add_predecessor(self, Obligation successor, int level) except -1 nogil
    cdef void postpone(self, int level, int later) noexcept nogil
    cdef void clear_queue(self) noexcept nogil
    cdef int open_frame(self) except -1
    cdef int push_next(self) except -1 nogil
