from tollens.engine.core.state cimport Action, Stack, State, WideStack, i64, u32, u64

cdef bint guarded(State s, Action action) noexcept nogil
cdef void out_of_memory(State s) noexcept nogil
cdef void* resize(State s, void* data, i64 size) noexcept nogil
cdef void* zeroed(State s, i64 size) noexcept nogil
cdef void release(void* data) noexcept nogil
cdef void release_all(State s) noexcept nogil
cdef void reserve(State s, Stack stack, i64 more) noexcept nogil
cdef void reserve_wide(State s, WideStack stack, i64 more) noexcept nogil


cdef inline void push(State s, Stack stack, u32 word) noexcept nogil:
    if stack.size == stack.capacity:
        reserve(s, stack, 1)
    stack.data[stack.size] = word
    stack.size += 1

cdef inline u32 pop(Stack stack) noexcept nogil:
    stack.size -= 1
    return stack.data[stack.size]

cdef inline void push_wide(State s, WideStack stack, u64 word) noexcept nogil:
    if stack.size == stack.capacity:
        reserve_wide(s, stack, 1)
    stack.data[stack.size] = word
    stack.size += 1
