from tollens.engine.core.state cimport Lit, Lits, Ref, Stack, State, i64, u32

cdef enum:
    AND
    ITE  # if-then-else; XOR is the case in which the branches are opposite

cdef struct GateFields:  # in a stack of words, followed by its inputs and then the Refs of its clauses
    u32 kind
    Lit output
    u32 arity
    u32 queued
ctypedef GateFields* Gate

cdef void extract_gates(State s, Stack gates, i64 limit) noexcept nogil
cdef void _begin(State s, Stack gates, u32 kind, Lit output, u32 arity) noexcept nogil
cdef void _extract_ands(State s, Stack gates, Lit output, Ref* binaries) noexcept nogil
cdef void _extract_ites(State s, Stack gates, Lit output) noexcept nogil
cdef void _list_ternaries(State s, Lit lit, Stack triples) noexcept nogil
cdef void _match_half(State s, Lits positive, Lits negative, Stack halves) noexcept nogil


cdef inline Gate gate_at(Stack gates, i64 offset) noexcept nogil:
    return <Gate>(gates.data + offset)

cdef inline Lits inputs_of(Gate gate) noexcept nogil:
    return <Lits>(gate + 1)

cdef inline i64 words_of(Gate gate) noexcept nogil:
    return 4 + 2 * gate.arity + 1  # both kinds have one more clause than inputs
