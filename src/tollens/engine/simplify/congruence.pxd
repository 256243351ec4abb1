from tollens.engine.simplify.gates cimport Gate
from tollens.engine.core.state cimport Lit, Ref, StackFields, State, i64, u32

cdef struct Class:  # of equivalent variables, in a union-find forest
    Lit parent  # equivalent to the positive literal; 0 at a root
    Ref links[2]  # the two clauses that say so
    u32 weight
    u32 first_use, last_use  # a chain in Closure.uses

cdef struct ClosureFields:
    StackFields gates[1]
    Class* classes
    StackFields uses[1]  # pairs: a gate that has the class as an input, and the next pair
    StackFields agenda[1]
    StackFields key[1]  # the function of the gate in hand: a truth table and variables, or 0 and an AND's literals
    StackFields entries[1]  # each: the next in its bucket, gate, output, size of key, key
    u32* buckets
    u32 mask
    i64 premises[2]  # the gates behind the lemma in hand
ctypedef ClosureFields* Closure

cdef void close_congruences(State s) noexcept nogil
cdef void _index_gates(State s, Closure c) noexcept nogil
cdef Lit _root(Closure c, Lit lit) noexcept nogil
cdef void _examine(State s, Closure c, i64 offset) noexcept nogil
cdef bint _normalise(State s, Closure c, Gate gate) noexcept nogil
cdef bint _tabulate(State s, Closure c, Gate gate) noexcept nogil
cdef u32 _evaluate(State s, Closure c, Gate gate) noexcept nogil
cdef u32 _rows(State s, Closure c, Lit lit) noexcept nogil
cdef u32 _column(i64 position) noexcept nogil
cdef u32 _find_or_enter(State s, Closure c, i64 offset, Lit output) noexcept nogil
cdef void _merge(State s, Closure c, Lit first, Lit second) noexcept nogil
cdef void _requeue_users(State s, Closure c, Lit lit) noexcept nogil
cdef Ref _prove(State s, Closure c, Lit first, Lit second) noexcept nogil
cdef Ref _prove_by_cases(State s, Closure c, int depth, int glue) noexcept nogil
cdef void _cite_premises(State s, Closure c) noexcept nogil
cdef void _cite_links(State s, Closure c, Lit lit) noexcept nogil
