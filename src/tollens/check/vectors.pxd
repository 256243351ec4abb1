# Growable arrays for the proof checker. All zeros is an empty one, and its owner frees `items`.

from libc.stdlib cimport realloc
from libc.string cimport memset

cdef struct Ints:
    int* items
    Py_ssize_t size, capacity

cdef struct Longs:
    long long* items
    Py_ssize_t size, capacity

cdef inline void* resized(void* block, size_t size) except NULL:
    block = realloc(block, size)
    if block == NULL:
        raise MemoryError
    return block

cdef inline void* zero_extended(void* block, size_t old, size_t new, size_t item) except NULL:
    block = resized(block, new * item)
    memset(<char*>block + old * item, 0, (new - old) * item)
    return block

cdef inline int push_int(Ints* vector, int item) except -1:
    if vector.size == vector.capacity:
        vector.items = <int*>resized(vector.items, (2 * vector.size + 4) * sizeof(int))
        vector.capacity = 2 * vector.size + 4
    vector.items[vector.size] = item
    vector.size += 1
    return 0

cdef inline int reserve_longs(Longs* vector, Py_ssize_t capacity) except -1:
    if capacity > vector.capacity:
        vector.items = <long long*>resized(vector.items, capacity * sizeof(long long))
        vector.capacity = capacity
    return 0

cdef inline int push_long(Longs* vector, long long item) except -1:
    if vector.size == vector.capacity:
        reserve_longs(vector, 2 * vector.size + 2)
    vector.items[vector.size] = item
    vector.size += 1
    return 0
