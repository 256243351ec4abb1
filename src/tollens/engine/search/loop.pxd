from tollens.engine.core.state cimport State, u64

cdef void start_engine(State s, u64 seed) noexcept nogil
cdef void solve_given(State s) noexcept nogil
cdef void resume_solving(State s) noexcept nogil
cdef void search(State s) noexcept nogil
cdef void _decide(State s) noexcept nogil
cdef bint _stalled(State s) noexcept nogil
