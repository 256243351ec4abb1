from tollens.engine.core.state cimport Block, State, i64

cdef struct Header:
    Block links
    i64 capacity, padding

cdef struct PoolFields:
    State engine
    Block blocks
ctypedef PoolFields* Pool

cdef struct WordsFields:
    i64* data
    i64 size
ctypedef WordsFields* Words

cdef void* allocate(Pool pool, i64 size) noexcept nogil
cdef void give_back(void* data) noexcept nogil
cdef void drain(Pool pool) noexcept nogil
cdef void* enlarged(Pool pool, void* data, i64 size) noexcept nogil


cdef inline void make_room(Pool pool, void* field, i64 size) noexcept nogil:
    # Let the pointer at `field` point to at least `size` bytes. New bytes are 0.
    cdef void** pointer = <void**>field
    if not pointer[0] or (<Header*>pointer[0] - 1).capacity < size:
        pointer[0] = enlarged(pool, pointer[0], size)

cdef inline void append(Pool pool, Words words, i64 word) noexcept nogil:
    make_room(pool, &words.data, 8 * (words.size + 1))
    words.data[words.size] = word
    words.size += 1
