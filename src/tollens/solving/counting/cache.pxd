cimport cython

from tollens.circuit.ints cimport Ints
from tollens.solving.counting.propagation cimport i64, u64

cdef struct Key:
    u64 low, high

cdef struct Entry:
    Key key
    i64 stored, used  # by the cache's clock
    int next  # the entry before it in its bucket, or -1
    int pivot  # the rank of the variable that was branched on


@cython.final
cdef class Cache:
    cdef Entry* entries
    cdef Py_ssize_t capacity
    cdef list counts
    cdef Ints buckets
    cdef i64 clock
    cdef readonly i64 bytes, most_bytes, hits, evicted

    cdef int find(self, Key key) noexcept
    cdef int store(self, Key key, count, int pivot) except -1
    cdef int forget_since(self, i64 time) except -1
    cdef int evict(self) except -1
    cdef void link(self, int index) noexcept
    cdef int relink(self) except -1
