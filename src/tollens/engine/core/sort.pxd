from tollens.engine.core.memory cimport push_wide
from tollens.engine.core.state cimport State, WideStack, i64, u32, u64

cdef void sort_by_rank(State s, WideStack keys) noexcept nogil
cdef void _insertion_sort(u64* keys, i64 size) noexcept nogil
cdef void _radix_sort(u64* keys, u64* spare, i64 size) noexcept nogil


cdef inline void push_ranked(State s, WideStack keys, u32 rank, u32 item) noexcept nogil:
    push_wide(s, keys, <u64>rank << 32 | item)

cdef inline u32 item_of(u64 key) noexcept nogil:
    return <u32>key

cdef inline u32 rank_of(u64 key) noexcept nogil:
    return key >> 32
