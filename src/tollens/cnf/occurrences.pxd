cimport cython


@cython.final
cdef class Occurrences:
    cdef object _arrays  # which own what the pointers point to
    cdef int* literals
    cdef Py_ssize_t size
    cdef int variables
    cdef int* starts  # by `slot`, into `clauses`
    cdef int* clauses  # where each starts in `literals`


cdef inline int slot(int literal) noexcept:
    return 2 * literal if literal > 0 else 1 - 2 * literal

cdef inline int length(const int* clause) noexcept:
    cdef int size = 0
    while clause[size]:
        size += 1
    return size

cdef inline int* address_of(numbers) except? NULL:
    return <int*><size_t>numbers.buffer_info()[0]
