from tollens.engine.core.state cimport Lit, State

cdef void bump_analyzed(State s) noexcept nogil
cdef void _add_reason_side(State s) noexcept nogil
cdef void _add(State s, Lit lit) noexcept nogil
