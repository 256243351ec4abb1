from tollens.engine.core.state cimport State, Var

cdef bint making_headway(State s) noexcept nogil
cdef bint restart_due(State s) noexcept nogil
cdef void restart(State s) noexcept nogil
cdef void schedule_restart(State s) noexcept nogil
cdef int _reusable_level(State s) noexcept nogil
cdef bint _outranks(State s, Var var, Var rival) noexcept nogil
