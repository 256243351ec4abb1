cimport cython

from tollens.check.vectors cimport Ints, Longs

cdef enum:
    END, ADDITION, DELETION

@cython.final
cdef class Steps:
    # The current clause. A literal is 2 * index + sign, with variables indexed in order of appearance.
    cdef Ints literals
    cdef char* in_clause  # by literal
    cdef Py_ssize_t room  # every literal so far is below this; it only grows
    cdef long long identity  # LRAT: the clause's number
    cdef Longs hints  # LRAT: the hints, or the clauses to delete
    cdef readonly long long count  # steps begun
    cdef readonly long long place  # the line, or in a binary proof the byte, where this one starts

    cdef bint binary, lrat
    cdef object chunks
    cdef bytes chunk
    cdef const unsigned char* at
    cdef const unsigned char* end
    cdef long long line, bytes_taken
    cdef long long number  # the last one read

    cdef Ints variables  # by index
    cdef int* near_indices  # by variable, up to `near`
    cdef Py_ssize_t near
    cdef dict far_indices

    cdef Py_ssize_t take_original(self, int* literals, Py_ssize_t at, Py_ssize_t end) except -1
    cdef int advance(self) except -1
    cdef str spell(self, int* literals, Py_ssize_t size)

    cdef void clear(self) noexcept
    cdef int add_literal(self, long long literal) except -1
    cdef int index_of(self, int variable) except -1
    cdef int peek(self) except -2
    cdef int refill(self) except -2
    cdef int skip_to_word(self) except -2
    cdef bint read_number(self) except -1
    cdef bint read_text_number(self) except -1
    cdef bint read_binary_number(self) except -1
