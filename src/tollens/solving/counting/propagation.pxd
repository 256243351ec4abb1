cimport cython

from tollens.circuit.ints cimport Ints

ctypedef long long i64
ctypedef unsigned long long u64

cdef enum:
    # A clause in the arena: its size, its glue, whether it has been of use lately, and its literals.
    GLUE = 1
    USED = 2
    HEADER = 3

    # A reason is the place of a clause, or one of these, or what `by_row` gives.
    NONE = -1
    LEARNT_UNIT = -2

    # What a row's deduction rests on.
    TRUE_TERMS = 1
    FALSE_TERMS = 2

cdef struct Row:
    int holds
    int start, end  # of its terms, the heaviest first
    bint queued
    i64 low, high, modulus, total
    i64 least, most  # that the sum can still come to

cdef struct Term:
    i64 weight
    int literal

cdef struct Occurrence:
    i64 weight
    int row

cdef struct Variable:
    int level, reason, position
    bint phase, seen
    double activity


@cython.final
cdef class Propagator:
    cdef list memory, watches
    cdef int size, row_count
    cdef signed char* values  # by literal: 1, -1 or 0
    cdef Variable* variables
    cdef Row* rows
    cdef Term* terms
    cdef Occurrence* occurrences
    cdef int* first_occurrence  # by literal
    cdef Ints arena, trail, levels, queue
    cdef int first_learnt, propagated, conflict
    cdef bint refuted
    cdef i64 ticks
    cdef i64 learnt_uses  # how often a learnt clause has had an effect

    cdef int load_rows(self, sums) except -1
    cdef int store(self, Ints literals, int glue) except -1
    cdef int watch(self, int clause) except -1
    cdef void assign(self, int literal, int reason) noexcept
    cdef bint imply(self, int literal, int reason) noexcept
    cdef int descend(self) except -1
    cdef void backtrack(self, int level) noexcept
    cdef bint propagate(self) except -1
    cdef bint visit_watches(self, int false) except -1
    cdef bint visit_row(self, int index) noexcept


cdef inline void* zeroed(list memory, Py_ssize_t size) except NULL:
    """A block that lives as long as the list."""
    block = bytearray(size + 1)
    memory.append(block)
    return <char*>block

cdef inline int coded(int literal) noexcept:
    return 2 * literal if literal > 0 else 1 - 2 * literal

cdef inline int by_row(int row, int sides) noexcept:
    return -4 - 4 * row - sides

cdef inline bint is_decided(Row* row) noexcept:
    if row.modulus:
        return row.least == row.most
    return row.least > row.high or row.most < row.low or (row.least >= row.low and row.most <= row.high)
