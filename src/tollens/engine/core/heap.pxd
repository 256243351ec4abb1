from tollens.engine.core.state cimport Stack, State, Var

cdef void insert_in_heap(State s, Var var) noexcept nogil
cdef void fill_heap(State s) noexcept nogil
cdef void raise_scores(State s, Stack variables) noexcept nogil
cdef Var best_unassigned(State s) noexcept nogil
cdef void _sift_up(State s, Var var, int place) noexcept nogil
cdef void _remove_top(State s) noexcept nogil
