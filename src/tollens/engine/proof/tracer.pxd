from tollens.engine.core.state cimport Lits, State, i64, u64, u8

cdef enum:
    BUFFER_SIZE = 1 << 16
    LONGEST_NUMBER = 24

cdef void write_lemma(State s, Lits lits, i64 size) noexcept nogil
cdef void write_deletion(State s, Lits lits, i64 size, u64 identity) noexcept nogil
cdef void flush_proof(State s) noexcept nogil
cdef void _write_deleted_ids(State s) noexcept nogil
cdef void _end_line(State s) noexcept nogil
cdef unsigned char* _room(State s) noexcept nogil
cdef void _put_letter(State s, u8 letter) noexcept nogil
cdef void _put_number(State s, i64 number) noexcept nogil
cdef i64 _varint(unsigned char* out, i64 number) noexcept nogil
cdef i64 _decimal(unsigned char* out, i64 number) noexcept nogil
