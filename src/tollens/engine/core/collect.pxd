from tollens.engine.core.state cimport Ref, State, i64

cdef void collect_garbage(State s) noexcept nogil
cdef bint tidy_due(State s) noexcept nogil
cdef bint tidy(State s) noexcept nogil
cdef void remove_fixed_literals(State s, Ref ref) noexcept nogil
cdef void _unwatch_from(State s, i64 first) noexcept nogil
