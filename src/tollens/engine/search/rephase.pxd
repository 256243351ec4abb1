from tollens.engine.core.state cimport State

cdef bint rephase_due(State s) noexcept nogil
cdef void rephase(State s) noexcept nogil
