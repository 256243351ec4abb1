from tollens.engine.core.state cimport Clause, Lit, Lits, Ref, State, i64, u64, u8

cdef enum:
    HEADER_WORDS = 3
    IDENTITY_WORDS = 2

cdef Ref store_clause(State s, Lits lits, i64 size, int glue, u64 identity) noexcept nogil
cdef Ref allocate_clause(State s, Lits lits, i64 size, int glue, u64 identity) noexcept nogil
cdef Ref store_lemma(State s, int glue) noexcept nogil
cdef Ref watch_lemma(State s, int glue) noexcept nogil
cdef void free_two_watches(State s) noexcept nogil
cdef int _false_from(State s, Lit lit) noexcept nogil
cdef void refute(State s, Ref conflict) noexcept nogil
cdef void rewrite_as_lemma(State s, Ref ref) noexcept nogil
cdef void discard(State s, Ref ref) noexcept nogil
cdef void make_irredundant(State s, Clause clause) noexcept nogil
cdef void touch(State s, Clause clause, u8 pending) noexcept nogil
cdef void add_input(State s, int* named, i64 size, u64 identity) noexcept nogil
cdef void store_simplified(State s, bint satisfied, u64 identity) noexcept nogil
