cimport cython

from tollens.engine.cones.solver cimport ConeSolver
from tollens.engine.cones.store cimport Clause, Lit, Lits, u64
from tollens.engine.cones.wiring cimport Wiring

cdef struct CubeFields:
    Lits lits  # of latches
    int size
    int needed  # so many of the first have been found impossible to drop
ctypedef CubeFields* Cube

cdef struct Lemma:
    u64 signature  # a bit for each literal of the cube that it excludes
    Clause clause

cdef struct Frame:
    Lemma* lemmas
    int size, capacity


@cython.final
cdef class Frames:
    cdef list blocks
    cdef Wiring wiring
    cdef Frame* frames
    cdef readonly int top
    cdef int lowest_changed
    cdef char* marks  # by literal
    cdef Lits clause
    cdef ConeSolver solver

    cpdef int open(self) except -1
    cdef int excluded_up_to(self, Cube cube, int level) noexcept nogil
    cdef Clause lemma_against(self, Cube cube, int level) noexcept nogil
    cdef int exclude(self, Cube cube, int level) except -1 nogil
    cdef int promote(self, Cube cube, int level, int place) except -1 nogil
    cdef void drop_weaker(self, Cube cube, int first, int last) noexcept nogil
    cdef int enter(self, Lemma lemma, int level) except -1 nogil
    cdef u64 mark(self, Cube cube, bint on) noexcept nogil
    cdef bint is_within_marked(self, Clause clause) noexcept nogil
    cdef int count_marked(self, Clause clause) noexcept nogil


cdef inline void copy_cube(Cube source, Cube target) noexcept nogil:
    cdef int at
    for at in range(source.size):
        target.lits[at] = source.lits[at]
    target.size, target.needed = source.size, source.needed
