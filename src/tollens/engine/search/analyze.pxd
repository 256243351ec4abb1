from tollens.engine.core.state cimport Lit, Lits, Ref, State, i64

cdef void learn_from(State s, Ref conflict) noexcept nogil
cdef bint _reach_conflict_level(State s, Ref conflict) noexcept nogil
cdef void _watch_highest(State s, Ref ref, int place) noexcept nogil
cdef void resolve_to_first_uip(State s, Ref conflict) noexcept nogil
cdef int _meet_clause(State s, Ref ref) noexcept nogil
cdef int _meet(State s, Lit lit) noexcept nogil
cdef int _glue(State s, Lits lits, i64 size, int limit) noexcept nogil
cdef void _update_averages(State s, int glue) noexcept nogil
cdef void _assert_lemma(State s, int glue) noexcept nogil
