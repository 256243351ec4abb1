from tollens.engine.core.state cimport Clause, Lit, Ref, State, i64, u32

cdef enum:
    # A listed clause is read again for each of its variables that is fixed, merged or tried for elimination.
    MAX_LISTED_SIZE = 500

cdef void list_occurrences(State s, int max_size) noexcept nogil
cdef void add_occurrences(State s, Ref ref) noexcept nogil
cdef int drop_garbage(State s, Lit lit) noexcept nogil
cdef void propagate_occurrences(State s) noexcept nogil
cdef void return_to_watches(State s) noexcept nogil


cdef inline u32 signature_bit(Lit lit) noexcept nogil:
    return 1u << ((lit >> 1) * 0x9E3779B1u >> 27)

cdef inline u32 signature_of(Clause clause) noexcept nogil:
    # A bit for each variable: a clause with a bit that another lacks cannot be part of it.
    cdef u32 signature = 0
    cdef Lit lit
    for lit in clause.lits[:clause.size]:
        signature |= signature_bit(lit)
    return signature

cdef inline i64 occurrences_of(State s, Lit lit) noexcept nogil:
    return s.watches[lit].size + s.watches[lit ^ 1].size
