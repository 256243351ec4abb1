cimport cython


@cython.final
cdef class Agenda:
    cdef list blocks
    cdef int variables
    cdef double* scores
    cdef double increment
    cdef int* heap
    cdef int size
    cdef int* places  # by variable: in the heap, from 1. 0 if it is not there, and -1 if it is set aside.
    cdef int* aside  # the variables that need nothing as things stand, in the order in which that was seen
    cdef int aside_size

    cdef void insert(self, int var) noexcept nogil
    cdef void drop_top(self) noexcept nogil
    cdef void set_top_aside(self) noexcept nogil
    cdef void bring_back(self, int aside_size) noexcept nogil
    cdef void clear(self) noexcept nogil
    cdef void bump(self, int var) noexcept nogil
    cdef void decay(self) noexcept nogil
    cdef void sift_up(self, int var, int place) noexcept nogil
