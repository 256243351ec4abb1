from tollens.engine.state cimport Lit, State, Var, i64

cdef Lit find_literal(State s, int named) noexcept nogil
cdef Lit import_literal(State s, int named) noexcept nogil
cdef Var fresh_variable(State s) noexcept nogil
cdef void _activate(State s, Var var) noexcept nogil
cdef void revive(State s, Var var) noexcept nogil
cdef void deactivate(State s, Var var) noexcept nogil
cdef void reserve_levels(State s) noexcept nogil
cdef Var* _slot(State s, int name) noexcept nogil
cdef Var _new_variable(State s, int name) noexcept nogil
cdef void _clear(State s, Var var) noexcept nogil
cdef void _grow(State s) noexcept nogil
cdef void _enlarge(State s, void* field, i64 bytes_each) noexcept nogil
