from tollens.engine.core.state cimport State

cdef void start_modes(State s) noexcept nogil
cdef bint switch_due(State s) noexcept nogil
cdef void switch_mode(State s) noexcept nogil
