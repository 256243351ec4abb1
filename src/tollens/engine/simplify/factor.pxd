from tollens.engine.core.state cimport Clause, Lit, Ref, StackFields, State, i64, u32

cdef enum:
    MAX_FACTORED_SIZE = 5

cdef struct Match:  # a clause that is one of the first factor's with another literal in its place
    u32 row  # which of the first factor's clauses
    Lit factor
    Ref ref

cdef struct FactoringFields:
    StackFields matches[1]  # of Match, in the order of their rows
    StackFields factors[1]
    StackFields rows[1]  # the first factor's clauses
    StackFields depths[1]  # for each row, how many of the factors, from the first on, it has a clause with
    u32* counts  # by literal; 0 between uses
ctypedef FactoringFields* Factoring

cdef void factor(State s) noexcept nogil
cdef bint _factor_pending(State s, Factoring f, i64 limit) noexcept nogil
cdef void _find_matches(State s, Factoring f, Lit first) noexcept nogil
cdef void _match_row(State s, Factoring f, Ref ref) noexcept nogil
cdef Lit _only_unmarked(State s, Clause clause) noexcept nogil
cdef i64 _choose_factors(State s, Factoring f) noexcept nogil
cdef void _introduce_variable(State s, Factoring f) noexcept nogil
cdef void _replace_row(State s, Factoring f, Lit fresh, Ref* product, i64 first_new) noexcept nogil
