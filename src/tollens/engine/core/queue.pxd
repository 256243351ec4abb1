from tollens.engine.core.state cimport Stack, State, Var

cdef void enqueue(State s, Var var) noexcept nogil
cdef void dequeue(State s, Var var) noexcept nogil
cdef void move_to_front(State s, Stack variables) noexcept nogil
cdef Var newest_unassigned(State s) noexcept nogil
cdef void _restamp(State s) noexcept nogil
