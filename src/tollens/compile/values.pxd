cimport cython


@cython.final
cdef class Bit:
    cdef readonly int literal
    cdef readonly bint numeric


@cython.final
cdef class Table:
    cdef readonly object keys
    cdef readonly list items
    cdef readonly bint is_object
    cdef readonly dict places
    cdef Py_ssize_t first


cdef inline Bit new_bit(int literal):
    cdef Bit bit = Bit.__new__(Bit)
    bit.literal = literal
    return bit
