from tollens.engine.core.state cimport Lit, i64, u32
from tollens.engine.reasoners.linear.state cimport LinearFields
from tollens.engine.reasoners.linear.completion cimport Guide
from tollens.engine.reasoners.reasoner cimport Reasoner


cdef class LinearReasoner(Reasoner):
    cdef LinearFields l[1]
    cdef object _records, _words
    cdef i64* words  # the records that `prepare` is to read
    cdef i64 words_size
    cdef bint has_new_rungs
    cdef Guide guide
    cdef object _guide_arrays

    cdef bint catch_up(self) noexcept nogil
