from tollens.engine.state cimport Clause, Lit, Ref, State, Value, i64

cdef Ref propagate(State s) noexcept nogil
cdef bint settle(State s) noexcept nogil
cdef Ref _visit_watches(State s, Lit falsified) noexcept nogil
cdef i64 _find_unfalsified(Clause clause, Value* values) noexcept nogil
cdef int _highest_level(State s, Clause clause, Lit implied) noexcept nogil
