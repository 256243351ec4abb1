from tollens.engine.core.memory cimport push
from tollens.engine.core.state cimport Lit, Lits, Ref, State, i64, u32, u64

cdef u64 derive(State s, Lits lits, i64 size) noexcept nogil
cdef void retract(State s, Ref ref) noexcept nogil
cdef void cite_trail(State s, Ref conflict, Lits lits, i64 size) noexcept nogil
cdef void cite_resolvent(State s, Ref partner, Ref resolvent) noexcept nogil
cdef void _order_citations(State s, Lits lits, i64 size) noexcept nogil
cdef bint _propagates_to_conflict(State s, Ref ref) noexcept nogil
cdef void _suppose(State s, Lit lit) noexcept nogil
cdef void _forget_suppositions(State s) noexcept nogil


cdef inline u64 identity_of(State s, Ref ref) noexcept nogil:
    return <u64>s.arena.data[ref - 2] << 32 | s.arena.data[ref - 1] if s.proof.lrat else 0

cdef inline void set_identity(State s, Ref ref, u64 identity) noexcept nogil:
    if s.proof.lrat:
        s.arena.data[ref - 2] = identity >> 32
        s.arena.data[ref - 1] = <u32>identity

cdef inline void cite(State s, Ref ref) noexcept nogil:
    if s.proof.lrat:
        push(s, s.proof.cited, ref)
