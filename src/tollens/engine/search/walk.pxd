from tollens.engine.core.state cimport Lit, StackFields, State, Value, u32

cdef enum:
    MAX_BREAKS = 63

cdef struct Tally:
    int true_literals
    int place  # in Walker.broken

cdef struct WalkerFields:
    Value* values  # by literal; 0 for the variables that the trail has settled
    StackFields refs[1]  # the clauses that are in play; the rest of the walker knows them by their index here
    Tally* tallies
    u32* starts  # by literal, into `occurrences`
    u32* occurrences
    StackFields broken[1]
    StackFields flipped[1]  # since the best assignment so far
    double weights[MAX_BREAKS + 1]
ctypedef WalkerFields* Walker

cdef void walk(State s) noexcept nogil
cdef void _warm_up(State s) noexcept nogil
cdef void _index_clauses(State s, Walker w) noexcept nogil
cdef void _weigh_breaks(State s, Walker w) noexcept nogil
cdef Lit _pick_literal(State s, Walker w, u32 index) noexcept nogil
cdef void _flip(State s, Walker w, Lit lit) noexcept nogil
cdef void _mark_broken(State s, Walker w, u32 index) noexcept nogil
