from tollens.engine.core.state cimport Lit, State

cdef void find_failed_literals(State s) noexcept nogil
cdef void _probe(State s, Lit lit) noexcept nogil
