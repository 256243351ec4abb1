cimport cython

from tollens.circuit.gates cimport Circuit
from tollens.circuit.ints cimport Ints

ctypedef unsigned long long Word  # a bit for each of 64 assignments


@cython.final
cdef class Simulation:
    cdef Circuit circuit
    cdef int goal, size
    cdef Ints inputs, phases, storage
    cdef Word* words
    cdef Word* signatures
    cdef Word state
    cdef readonly long long rounds

    cdef Word random_word(self) noexcept
    cdef object run(self)


cdef inline Word word_of(const Word* words, int literal) noexcept:
    return words[literal if literal > 0 else -literal] ^ -<Word>(literal < 0)

cdef inline Word scrambled(Word word) noexcept:
    word = (word ^ word >> 31) * 0x9E3779B97F4A7C15ULL
    return word ^ word >> 29
