cimport cython

from tollens.circuit.gates cimport Circuit
from tollens.circuit.ints cimport Ints


@cython.final
cdef class Simulation:
    cdef Circuit circuit
    cdef int goal, size
    cdef Ints inputs, phases, storage
    cdef unsigned long long* words
    cdef unsigned long long* signatures
    cdef unsigned long long state
    cdef readonly long long rounds

    cdef unsigned long long random_word(self) noexcept
    cdef object run(self)


cdef inline unsigned long long word_of(const unsigned long long* words, int literal) noexcept:
    return words[literal if literal > 0 else -literal] ^ -<unsigned long long>(literal < 0)

cdef inline unsigned long long scrambled(unsigned long long word) noexcept:
    word = (word ^ word >> 31) * 0x9E3779B97F4A7C15ULL
    return word ^ word >> 29
