from tollens.engine.core.state cimport Lit, Ref, State, Watch, Watches, i64, u32

cdef void watch_clause(State s, Ref ref) noexcept nogil
cdef void remove_watch(State s, Lit lit, Ref ref) noexcept nogil
cdef void watch_new_clauses(State s) noexcept nogil
cdef void clear_lists(State s) noexcept nogil
cdef void lay_out_lists(State s) noexcept nogil
cdef void enlarge_list(State s, Watches watches) noexcept nogil
cdef void _add_chunk(State s, i64 size) noexcept nogil
cdef Watch* _cut(State s, i64 size) noexcept nogil


cdef inline void add_watch(State s, Lit lit, Lit blocker, u32 tag) noexcept nogil:
    cdef Watches watches = &s.watches[lit]
    if watches.size == watches.capacity:
        enlarge_list(s, watches)
    watches.data[watches.size] = Watch(blocker, tag)
    watches.size += 1

cdef inline Ref ref_of(Watch watch) noexcept nogil:
    return watch.tag >> 1

cdef inline bint is_binary(Watch watch) noexcept nogil:
    return watch.tag & 1
