from tollens.engine.core.state cimport Lits, Ref, State, i64

ctypedef void (*Reader)(State, int, Lits, i64) noexcept nogil

cdef bint sharing_due(State s) noexcept nogil
cdef void share(State s) noexcept nogil
cdef void share_while_listed(State s) noexcept nogil
cdef void _exchange_mail(State s) noexcept nogil
cdef void _read_inbox(State s, Reader take) noexcept nogil
cdef void _take_while_watching(State s, int heading, Lits lits, i64 size) noexcept nogil
cdef void _take_while_listed(State s, int heading, Lits lits, i64 size) noexcept nogil
cdef void _take_as_implications(State s, Lits twins, Reader take) noexcept nogil
cdef bint _merge_twins(State s, Lits twins) noexcept nogil
cdef bint restate(State s, Lits lits, i64 size) noexcept nogil
cdef Ref _store(State s, int glue) noexcept nogil
