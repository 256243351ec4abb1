from tollens.engine.core.state cimport Assignment, Lit, Ref, State, Value, prefetch, u64

cdef void fix(State s, Lit lit, Ref reason) noexcept nogil
cdef void assign_unit(State s, Lit lit, u64 identity) noexcept nogil
cdef void open_level(State s, Lit lit) noexcept nogil
cdef void backtrack(State s, int level) noexcept nogil


cdef inline void assign(State s, Lit lit, int level, Ref reason, Lit other) noexcept nogil:
    cdef Assignment* assignment = &s.assigned[lit >> 1]
    cdef Value* values = s.values
    prefetch(s.watches[lit ^ 1].data)
    assignment.level = level
    assignment.position = s.trail_size
    assignment.reason = reason
    assignment.other = other
    s.trail[s.trail_size] = lit
    s.trail_size += 1
    values[lit] = 1
    values[lit ^ 1] = -1
    if not level:
        fix(s, lit, reason)

cdef inline bint all_assigned(State s) noexcept nogil:
    return s.trail_size + s.unused + 1 == <int>s.size
