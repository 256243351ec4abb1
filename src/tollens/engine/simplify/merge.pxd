from tollens.engine.core.state cimport Lit, Ref, State, u64

cdef void merge(State s, Lit old, Lit new, u64* identities) noexcept nogil
cdef void _replace(State s, Ref ref, Lit old, Lit new, Ref link) noexcept nogil
