cimport cython

from tollens.circuit.gates cimport Circuit
from tollens.circuit.ints cimport Ints


@cython.final
cdef class Run:
    cdef readonly object build
    cdef Circuit circuit
    cdef public bint has_words
    cdef long long turns_left, next_breath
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
    cdef list alternatives(self, list frame)
    cdef object blame(self)
    cdef int literal(self, object value) except 0


cdef inline bint is_small(object value, long long* number) noexcept:
    """Whether a value is an integer whose products and sums with its like cannot overflow."""
    cdef int overflow = 0
    if not isinstance(value, int):
        return False
    number[0] = PyLong_AsLongLongAndOverflow(value, &overflow)
    return not overflow and -0x7FFFFFFF <= number[0] <= 0x7FFFFFFF


cdef extern from "Python.h":
    long long PyLong_AsLongLongAndOverflow(object value, int* overflow) noexcept
