from tollens.engine.core.state cimport Lit, State

cdef void project_on_given(State s) noexcept nogil
cdef void find_next_solution(State s) noexcept nogil
cdef void count_solutions(State s) noexcept nogil
cdef bint _advance(State s) noexcept nogil
cdef void _extend_path(State s) noexcept nogil
cdef void _branch_on(State s, Lit lit) noexcept nogil
cdef bint _take_other_branch(State s) noexcept nogil
