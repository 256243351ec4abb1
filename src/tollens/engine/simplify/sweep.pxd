from tollens.engine.simplify.neighbourhood cimport Neighbourhood
from tollens.engine.core.state cimport Lit, Stack, State, Var, u64

cdef enum:
    REWARD = 100000  # more ticks for each finding

cdef void sweep(State s) noexcept nogil
cdef void _schedule(State s) noexcept nogil
cdef void _sweep_variable(State s, Neighbourhood n, Var var) noexcept nogil
cdef Lit _find_twin(State s, State inner, u64* identities) noexcept nogil
cdef void _drop_disproved(State inner, Stack candidates, Lit sign) noexcept nogil
cdef void _steer_against(State inner, Stack candidates, Lit sign) noexcept nogil
cdef u64 _derive_implication(State inner, Lit assumed, Lit implied) noexcept nogil
