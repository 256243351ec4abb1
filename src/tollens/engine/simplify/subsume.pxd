from tollens.engine.core.state cimport Lit, Ref, State, i64

cdef void subsume_pending(State s, i64 limit) noexcept nogil
cdef void subsume_with(State s, Ref ref) noexcept nogil
cdef void _scan(State s, Ref ref, Lit lit) noexcept nogil
cdef void _compare(State s, Ref ref, Ref other_ref) noexcept nogil
