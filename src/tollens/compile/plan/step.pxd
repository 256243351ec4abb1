cimport cython

from tollens.circuit.gates cimport Circuit
from tollens.circuit.ints cimport Ints


@cython.final
cdef class Run:
    cdef readonly object build
    cdef Circuit circuit
    cdef public bint has_words
    cdef readonly long long turns_left
    cdef long long next_breath
    cdef Py_ssize_t calls, most_calls, levels, most_items
    cdef Ints guards
    cdef Ints bindings
    cdef list bound_objects

    cdef int spend(self, object span) except -1
    cdef int remember(self, object value) except -1


cdef class Step:
    cdef Run run
    cdef readonly object span

    cdef object value(self, list frame)
    cdef long long number(self, list frame) noexcept
    cdef bint ends(self, list frame, long long* low, long long* high) noexcept
    cdef list alternatives(self, list frame)
    cdef object blame(self)
    cdef int literal(self, object value) except 0


cdef enum:
    LARGEST_SMALL = 0x7FFFFFFF  # sums and products of two small numbers fit in a long long
    NOT_SMALL = -0x7FFFFFFF - 1


cdef inline long long if_small(long long number) noexcept:
    return number if -LARGEST_SMALL <= number <= LARGEST_SMALL else NOT_SMALL


cdef inline long long small(object value) noexcept:
    cdef int overflow = 0
    if not isinstance(value, int):
        return NOT_SMALL
    cdef long long number = PyLong_AsLongLongAndOverflow(value, &overflow)
    return NOT_SMALL if overflow else if_small(number)


cdef extern from "Python.h":
    long long PyLong_AsLongLongAndOverflow(object value, int* overflow) noexcept
