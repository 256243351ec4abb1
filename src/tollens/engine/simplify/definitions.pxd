from tollens.engine.core.state cimport Lit, Ref, Stack, State, u64

cdef enum:
    MAX_INPUTS = 8
    TABLE_WORDS = 4  # 2 ** MAX_INPUTS bits
    MAX_CLAUSES = 48

cdef struct Table:  # a set of assignments to the inputs
    u64 words[TABLE_WORDS]

cdef struct Candidate:
    Ref ref
    Table allows

cdef bint find_definition(State s, Lit pivot, Stack gate) noexcept nogil
cdef bint _find_and(State s, Lit output, Stack gate) noexcept nogil
cdef void _mark_inputs(State s, Lit output, bint mark) noexcept nogil
cdef bint _find_by_table(State s, Lit pivot, Stack gate) noexcept nogil
cdef bint _drop_clauses_with_pure_literals(State s, Lit pivot, Stack refs) noexcept nogil
cdef int _tabulate(State s, Lit pivot, Stack refs, Candidate* candidates) noexcept nogil
cdef u64 _column(int position, int word) noexcept nogil
cdef bint _contradict(Candidate* candidates, int size, int without) noexcept nogil
