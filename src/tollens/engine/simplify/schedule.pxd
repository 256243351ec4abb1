from tollens.engine.core.state cimport Action, Effort, State, i64

cdef bint probing_due(State s) noexcept nogil
cdef bint elimination_due(State s) noexcept nogil
cdef void run_probing(State s) noexcept nogil
cdef void run_elimination(State s) noexcept nogil
cdef bint _due(State s, i64 conflicts, Effort* effort) noexcept nogil
cdef i64 _begin(State s) noexcept nogil
cdef void _run(State s, bint enabled, Action technique) noexcept nogil
cdef void _end(State s, i64 start) noexcept nogil
