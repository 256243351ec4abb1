from tollens.engine.core.state cimport State, Var, u64

cdef enum:  # bits of State.seen
    ANALYZED = 1  # on State.analyzed, to be bumped
    IMPLIED = 2  # its literal follows from those of the lemma
    POISONED = 4  # it does not
    OPEN = 8  # to be resolved while its level is shrunk

cdef enum:
    MAX_DEPTH = 200

cdef void shorten_lemma(State s) noexcept nogil
cdef void _minimize_level(State s, u64* block, int size) noexcept nogil
cdef bint _reason_is_implied(State s, Var var, int depth) noexcept nogil
cdef bint _is_implied(State s, Var var, int depth) noexcept nogil
cdef bint _shrink_level(State s, u64* block, int size) noexcept nogil
cdef bint _open_reason(State s, Var var, int level) noexcept nogil
cdef bint _open(State s, Var var, int level) noexcept nogil
