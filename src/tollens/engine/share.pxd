from tollens.engine.state cimport State, i64

cdef bint sharing_due(State s) noexcept nogil
cdef void share(State s) noexcept nogil
cdef bint _translate(State s, int* names, i64 size) noexcept nogil
cdef void _take_lemma(State s, int glue) noexcept nogil
