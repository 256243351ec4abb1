from tollens.engine.core.state cimport Lit, State, i64

cdef void prepare_reasoners(State s) noexcept nogil
cdef void release_reasons(State s) noexcept nogil
cdef bint consult(State s) noexcept nogil
cdef Lit suggested_decision(State s) noexcept nogil
cdef bint reasoners_accept(State s) noexcept nogil
cdef void _report_backtracking(State s) noexcept nogil
cdef bint _consult(State s, int seat) noexcept nogil
cdef bint _wakes(State s, int seat) noexcept nogil
cdef void _charge(State s, int seat, i64 ticks) noexcept nogil


cdef inline i64 clause_ticks(State s) noexcept nogil:
    return s.stats.ticks - s.stats.reasoner_ticks
