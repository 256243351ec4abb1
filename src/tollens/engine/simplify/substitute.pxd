from tollens.engine.core.state cimport Lit, Ref, State, Watch, i64, u32

cdef struct Node:  # a literal in the graph of binary implications
    u32 index, low  # Tarjan's; index 0 is unvisited
    u32 next  # the watch to follow next
    Lit leader  # of its component, once that is complete
    Ref link  # the clause (¬leader ∨ literal)

cdef void substitute(State s) noexcept nogil
cdef void _find_components(State s, Node* nodes, Lit root) noexcept nogil
cdef void _close_component(State s, Node* nodes, i64 start) noexcept nogil
cdef void _link_to_leader(State s, Node* nodes, Lit leader) noexcept nogil
cdef void _rewrite(State s, Node* nodes, Ref ref) noexcept nogil
cdef void _retire_followers(State s, Node* nodes) noexcept nogil
cdef void _remove_duplicate_binaries(State s) noexcept nogil
cdef void _keep_first_copy(State s, Watch watch, bint learnt) noexcept nogil
