from tollens.engine.core.memory cimport push
from tollens.engine.core.state cimport Lit, Ref, State, Var, u32

cdef enum:  # An unexplained literal has this in place of a reason: a mark, the reasoner's seat and its token
    SEAT_SHIFT = 28
    MOST_TOKEN = (1 << 28) - 1

cdef bint imply(State s, u32 seat, Lit lit, u32 token) noexcept nogil
cdef void fail(State s, u32 seat, u32 token) noexcept nogil
cdef void learn(State s, u32 seat, int glue) noexcept nogil
cdef void learn_conflict(State s) noexcept nogil
cdef Ref explain(State s, Var var) noexcept nogil
cdef Ref _explained(State s, u32 seat, Lit lit, u32 token) noexcept nogil
cdef Ref _store(State s, u32 seat) noexcept nogil
cdef void _raise_highest(State s, Ref ref) noexcept nogil
cdef void _keep(State s, Ref ref, int glue) noexcept nogil


cdef inline void cite_literal(State s, Lit true) noexcept nogil:
    push(s, s.door.clause, true ^ 1)

cdef inline bint is_unexplained(Ref reason) noexcept nogil:
    return reason >> 31

cdef inline Ref reason_of(State s, Var var) noexcept nogil:
    # Explaining may move the arena.
    cdef Ref reason = s.assigned[var].reason
    return explain(s, var) if is_unexplained(reason) else reason

cdef inline Ref reason_in_place(State s, Var var) noexcept nogil:
    # For those who hold a pointer into the arena: 0 if there may be no room to explain.
    cdef Ref reason = s.assigned[var].reason
    if not is_unexplained(reason):
        return reason
    return explain(s, var) if s.arena.capacity - s.arena.size > s.size + 8 else 0
