from tollens.engine.core.state cimport Mode, State

cdef bint reduce_due(State s) noexcept nogil
cdef void reduce(State s) noexcept nogil
cdef int _glue_of_share(Mode* mode, double share) noexcept nogil
cdef void _rank_candidates(State s, int tier1, int tier2) noexcept nogil
