cimport cython

from tollens.circuit.ints cimport Ints

cpdef enum Kind:
    CONSTANT
    INPUT
    AND
    XOR
    CHOICE
    MAJORITY
    LATER
    CLAUSAL

cdef enum:
    PINNED = 1 << 20


@cython.final
cdef class Circuit:
    cdef Ints kinds, starts, operands, readers, table, scratch
    cdef Py_ssize_t hashed
    cdef list callbacks
    cdef Ints required, groups

    cdef int add_node(self, int kind) except 0
    cdef int intern(self, int kind) except 0
    cdef int rehash(self) except -1
    cdef int conjoin_scratch(self) except 0
    cdef int three(self, int kind, int a, int b, int c) except 0
    cdef int end_requirement(self, int group) except -1
    cpdef int input(self) except 0
    cpdef int both(self, int a, int b) except 0
    cpdef int either(self, int a, int b) except 0
    cpdef int xor(self, int a, int b) except 0
    cpdef int resolve(self, int literal) except 0


cdef inline int read_by(Circuit circuit, int literal, int count) noexcept:
    cdef int* readers = circuit.readers.data + (literal if literal > 0 else -literal)
    readers[0] = min(readers[0] + count, PINNED)
    return literal
