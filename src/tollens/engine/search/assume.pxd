from tollens.engine.core.state cimport Lit, Ref, State

cdef void add_given_clauses(State s) noexcept nogil
cdef void _make_room(State s) noexcept nogil
cdef void freeze_given(State s) noexcept nogil
cdef void freeze_everything(State s) noexcept nogil
cdef void prefer_given(State s) noexcept nogil
cdef void assume_given(State s) noexcept nogil
cdef void find_core(State s, Ref conflict) noexcept nogil
cdef void propagate_given(State s) noexcept nogil
cdef void _follow_clause(State s, Ref ref) noexcept nogil
cdef void _follow(State s, Lit lit) noexcept nogil
