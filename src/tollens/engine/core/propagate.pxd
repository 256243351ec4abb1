from tollens.engine.core.state cimport Clause, Lit, Ref, State, Value, Watch, i64

cdef enum:
    BATCH = 16

cdef struct Visit:
    Watch watch
    Lit falsified

cdef Ref propagate(State s) noexcept nogil
cdef bint settle(State s) noexcept nogil
cdef i64 _find_unfalsified(Clause clause, Value* values) noexcept nogil
cdef int _highest_level(State s, Clause clause, Lit implied) noexcept nogil
