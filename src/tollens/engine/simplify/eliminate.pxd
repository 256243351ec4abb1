from tollens.engine.core.state cimport Clause, Lit, Ref, Stack, State, i64

cdef enum:
    MAX_ROUNDS = 4
    MAX_OCCURRENCES = 2000
    MAX_RESOLVENT = 100

cdef void eliminate(State s, i64 limit) noexcept nogil
cdef unsigned char* _variables_of_unlisted_clauses(State s) noexcept nogil
cdef void _raise_bound(State s) noexcept nogil
cdef bint _eliminate_pending(State s, unsigned char* pinned, i64 limit) noexcept nogil
cdef void _try_variable(State s, Lit pivot) noexcept nogil
cdef int _move_to_front(State s, Lit lit, Stack gate) noexcept nogil
cdef bint _pair_clauses(State s, Lit pivot, int first, int second, i64 bound) noexcept nogil
cdef int _count_unmarked(State s, Clause clause) noexcept nogil
cdef void _replace_by_resolvents(State s, Lit pivot) noexcept nogil
cdef void _resolve(State s, Lit pivot, Ref positive, Ref negative) noexcept nogil
