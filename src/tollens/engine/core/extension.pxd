from tollens.engine.core.state cimport Lit, Lits, State, i64

cdef void set_aside(State s, Lit witness, Lits lits, i64 size) noexcept nogil
cdef void save_model(State s) noexcept nogil
cdef void extend_model(State s) noexcept nogil
cdef void restore_clauses(State s) noexcept nogil
cdef void _restore_clause(State s, Lits lits, i64 size) noexcept nogil
