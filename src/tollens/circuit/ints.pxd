cimport cython


@cython.final
cdef class Ints:
    cdef int* data
    cdef Py_ssize_t size
    cdef Py_ssize_t capacity

    cdef int reserve(self, Py_ssize_t capacity) except -1
    cdef int pad(self, Py_ssize_t size) except -1
    cdef int move_to(self, object target) except -1


cdef inline int push(Ints ints, int value) except -1:
    if ints.size == ints.capacity:
        ints.reserve(ints.size + 1)
    ints.data[ints.size] = value
    ints.size += 1
    return 0


cdef inline int pop(Ints ints) noexcept:
    ints.size -= 1
    return ints.data[ints.size]
