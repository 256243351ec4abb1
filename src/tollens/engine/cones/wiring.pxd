cimport cython

from tollens.circuit.gates cimport Circuit
from tollens.circuit.ints cimport Ints
from tollens.engine.cones.store cimport Lit, Lits, u64

# A clause of two or three literals, as one of them sees it.
cdef struct Link:
    int gate  # whose definition it is part of
    Lit a, b


@cython.final
cdef class Wiring:
    cdef readonly int leaves, variables
    cdef int words  # in a set of variables
    cdef list blocks
    cdef Ints numbers  # by node of the circuit: its variable
    cdef Ints nodes  # by variable
    cdef Ints operands, operand_starts
    cdef Ints demands, demand_starts  # by literal of a gate: clauses, each after its size
    cdef Link* links
    cdef int* link_starts  # by literal
    cdef u64** cones  # by variable, once it has been asked for
    cdef size_t cone_words
    cdef int* pending

    cpdef Lit lit(self, int literal) except -1
    cpdef int literal(self, Lit lit) except 0
    cdef int number_gates(self, Circuit circuit, int root) except -1
    cdef int define(self, Circuit circuit, Lit lit, Ints triples) except -1
    cdef int link(self, Ints triples) except -1
    cdef int add_cone(self, u64* variables, int root) except -1 nogil
    cdef int find_cone(self, int root) except -1 nogil
    cdef void forget_cones(self) noexcept nogil


cdef inline bint has(const u64* variables, int var) noexcept nogil:
    return variables[var >> 6] >> (var & 63) & 1

cdef inline void put(u64* variables, int var) noexcept nogil:
    variables[var >> 6] |= <u64>1 << (var & 63)
