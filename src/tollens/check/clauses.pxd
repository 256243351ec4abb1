cimport cython

from tollens.check.vectors cimport Ints

cdef struct Clause:
    Clause* next  # in its bucket
    long long key
    int size
    int pivot  # the first literal as written; watching reorders them
    int trail_size  # DRAT: the length of the trail just before this clause came
    char live
    char marked  # DRAT: the refutation needs it. LRAT: the current step has dealt with it.
    int literals[2]  # and on, past the end of the struct

ctypedef Clause* ClausePointer

@cython.final
cdef class Clauses:
    cdef Clause** buckets
    cdef Py_ssize_t width, count

    cdef Clause* add(self, long long key, Ints* literals) except NULL
    cdef void unlink(self, Clause* clause) noexcept
    cdef int widen(self) except -1

# Clause numbers come in a row, and should fall into buckets in a row; the high bits only break up strides.
cdef inline Clause** bucket(Clauses clauses, unsigned long long key) noexcept:
    return clauses.buckets + ((key + ((key >> 10) * 0x9E3779B97F4A7C15ULL >> 32)) & (clauses.width - 1))

cdef inline Clause* with_key(Clause* clause, long long key) noexcept:
    while clause != NULL and clause.key != key:
        clause = clause.next
    return clause

cdef inline Clause* find(Clauses clauses, long long key) noexcept:
    return with_key(bucket(clauses, key)[0], key)

cdef inline bint contains(Clause* clause, int literal) noexcept:
    cdef int at
    for at in range(clause.size):
        if clause.literals[at] == literal:
            return True
    return False
