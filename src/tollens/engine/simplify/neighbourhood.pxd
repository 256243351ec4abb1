from tollens.engine.core.state cimport Lit, Ref, StackFields, State, Var, i64

cdef struct NeighbourhoodFields:
    State inner  # a second engine, which holds the neighbourhood's clauses
    Var* numbers  # by variable: its number in the inner engine, or 0
    StackFields members[1]  # the reverse, from index 1
ctypedef NeighbourhoodFields* Neighbourhood

cdef void enter_neighbourhood(State s, Neighbourhood n, Var centre, int radius, i64 max_clauses) noexcept nogil
cdef void leave_neighbourhood(State s, Neighbourhood n) noexcept nogil
cdef int ask(State inner, Lit first, Lit second) noexcept nogil
cdef State _empty_inner_engine(State s) noexcept nogil
cdef void _hand_over_proof(State source, State target) noexcept nogil
cdef Lit _inner_literal(State s, Neighbourhood n, Lit lit) noexcept nogil
cdef void _copy_clause(State s, Neighbourhood n, Ref ref, i64 done) noexcept nogil


cdef inline Lit outer_literal(Neighbourhood n, Lit lit) noexcept nogil:
    return 2 * n.members.data[lit >> 1] + (lit & 1)
