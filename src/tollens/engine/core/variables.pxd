from tollens.engine.core.state cimport Lit, State, Var, i64, prefetch

cdef Var find_variable(State s, int name) noexcept nogil
cdef Var variable_named(State s, int name) noexcept nogil
cdef Lit find_literal(State s, int named) noexcept nogil
cdef Lit import_literal(State s, int named) noexcept nogil
cdef Var private_variable(State s, int name) noexcept nogil
cdef void _activate(State s, Var var) noexcept nogil
cdef void reactivate(State s, Var var) noexcept nogil
cdef void revive(State s, Var var) noexcept nogil
cdef void deactivate(State s, Var var) noexcept nogil
cdef void reserve_levels(State s) noexcept nogil
cdef Var* _slot(State s, int name) noexcept nogil
cdef Var new_variable(State s, int name) noexcept nogil
cdef void _clear(State s, Var var) noexcept nogil
cdef void reserve_variables(State s, i64 size) noexcept nogil
cdef void _rehash(State s) noexcept nogil
cdef void _enlarge(State s, void* field, i64 bytes_each) noexcept nogil


cdef inline void expect_names(State s, int later, int sooner) noexcept nogil:
    # Loading a large formula is all cache misses, in two steps: the slot, then the variable.
    cdef Var var = s.slots[abs(sooner) & s.slot_mask]
    prefetch(s.slots + (abs(later) & s.slot_mask))
    prefetch(s.variables + var)
    prefetch(s.values + 2 * var)
    prefetch(s.marks + 2 * var)


cdef inline void note_replacement(State s, Lit old, Lit new) noexcept nogil:
    s.variables[old >> 1].replacement = new ^ (old & 1)
    s.variables[new >> 1].replacement = 0  # so that no chain of replacements is a cycle

cdef inline Lit replacement_of(State s, Lit lit) noexcept nogil:
    # The literal that now stands for this one. 0 stays 0.
    while lit and s.variables[lit >> 1].replacement:
        lit = s.variables[lit >> 1].replacement ^ (lit & 1)
    return lit
