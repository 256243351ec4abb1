cimport cython
from tollens.check.meaning.values cimport (
    LIST, RANGE, SMALL, SYMBOL, Pile, Value, blank, blend, characters, collection, from_data, interval, natural,
    numeric, pile, some_of,
)


@cython.final
cdef class Run:
    cdef readonly list names
    cdef dict results
    cdef Py_ssize_t calls
    cdef unsigned int ticks

    cdef int tick(self) except -1


cdef class Frame:
    cdef Run run
    cdef list slots


cdef class Node:
    cdef Value value(self, Frame frame)


@cython.final
cdef class Loop:
    cdef object target
    cdef Node source, where
    cdef Loop inner

    cdef int gather(self, Frame frame, Node body, Pile into) except -1
    cdef int gather_ragged(self, Frame frame, Value source, Node body, Pile into) except -1
    cdef int turn(self, Frame frame, Value item, Node body, Pile into) except -1
