from libc.stdlib cimport free, realloc
from libc.string cimport memset

cdef struct Entry:
    int index
    double value

cdef struct Vector:  # sparse, in no order
    Entry* entries
    int size, capacity

cdef inline void resize(void* address, size_t item, size_t old, size_t new, bint* failed) noexcept nogil:
    """Lengthens the array whose pointer is at `address` with zeros. On failure it stays as it was."""
    cdef char* longer = <char*>realloc((<void**>address)[0], new * item)
    if longer:
        memset(longer + old * item, 0, (new - old) * item)
        (<void**>address)[0] = longer
    else:
        failed[0] = True

cdef inline void append(Vector* vector, int index, double value, bint* failed) noexcept nogil:
    if vector.size == vector.capacity:
        failed[0] |= vector.size >= 1 << 29
        if not failed[0]:
            resize(&vector.entries, sizeof(Entry), vector.size, 2 * vector.size + 4, failed)
        if failed[0]:
            return
        vector.capacity = 2 * vector.size + 4
    vector.entries[vector.size].index = index
    vector.entries[vector.size].value = value
    vector.size += 1

cdef inline void add_multiple(double* dense, Entry* entries, int size, double factor) noexcept nogil:
    cdef int k
    for k in range(size):
        dense[entries[k].index] += factor * entries[k].value

cdef inline double dot(double* dense, Entry* entries, int size) noexcept nogil:
    cdef double total = 0
    cdef int k
    for k in range(size):
        total += dense[entries[k].index] * entries[k].value
    return total

cdef inline void clear(double* dense, int size) noexcept nogil:
    if size:
        memset(dense, 0, size * sizeof(double))

cdef inline void free_vectors(Vector* vectors, int count) noexcept nogil:
    cdef int k
    for k in range(count):
        free(vectors[k].entries)
    free(vectors)
