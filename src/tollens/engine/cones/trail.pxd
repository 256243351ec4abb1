cimport cython

from tollens.engine.cones.store cimport Clause, Lit, Lits, Store, Value, u64
from tollens.engine.cones.wiring cimport Wiring

cdef struct Reason:
    Clause clause  # or else the false literals of a link; TRUE_LIT for a decision or an assumption
    Lit lits[3]  # only a conflict has a third
    int level


@cython.final
cdef class Trail:
    cdef list blocks
    cdef Wiring wiring
    cdef Store store
    cdef Value* values  # by literal
    cdef Lit* phases  # by variable: the literal that was true last
    cdef Reason* reasons  # by variable
    cdef Reason conflict
    cdef Lits lits
    cdef int size, propagated, level
    cdef int frame
    cdef u64* scope  # the variables that may be given values: every leaf, and the gates in the cone
    cdef bint gates_rest  # whether values are kept from spreading through the gates
    cdef long long ticks, propagations

    cdef int propagate(self) except -1 nogil
    cdef bint follow_links(self, Lit false) noexcept nogil
    cdef int follow_watches(self, Lit false) except -1 nogil
    cdef void shorten(self, int size) noexcept nogil


cdef inline void assign(Trail trail, Lit lit, Clause clause, Lit a, Lit b) noexcept nogil:
    cdef Reason* reason = trail.reasons + (lit >> 1)
    cdef Value* values = trail.values
    reason.clause, reason.level = clause, trail.level
    reason.lits[0], reason.lits[1] = a, b
    trail.lits[trail.size] = lit
    trail.size += 1
    values[lit], values[lit ^ 1] = 1, -1
