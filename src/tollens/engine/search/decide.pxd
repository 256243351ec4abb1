from tollens.engine.core.state cimport State, Value, Var

cdef void decide(State s) noexcept nogil
cdef bint assume_next(State s) noexcept nogil
cdef Var next_variable(State s) noexcept nogil
cdef void remember_trail(State s) noexcept nogil
cdef bint _wandering(State s) noexcept nogil
cdef Var _random_variable(State s) noexcept nogil
cdef Value _phase(State s, Var var) noexcept nogil
