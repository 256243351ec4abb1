from tollens.engine.core.state cimport State

cdef void try_lucky_phases(State s) noexcept nogil
cdef bint _descend(State s, bint negative, bint forwards) noexcept nogil
