from tollens.engine.core.state cimport Clause, Lit, Ref, State, u32

cdef enum:  # the groups of clauses, each with its own share of the effort
    TIER1
    TIER2
    TIER3
    ORIGINAL

cdef struct Finding:  # what the analysis of one clause came upon
    Ref subsumer
    bint needs_learnt  # a clause that the formula cannot rely on took part

cdef void vivify(State s) noexcept nogil
cdef int _group_of(State s, Clause clause) noexcept nogil
cdef void _schedule(State s, int group, u32* counts) noexcept nogil
cdef u32 _nth_highest(Clause clause, u32* counts, int n) noexcept nogil
cdef void _vivify_clause(State s, Ref ref, u32* counts) noexcept nogil
cdef Ref _falsify(State s) noexcept nogil
cdef bint _conclude(State s, Ref ref, Ref conflict) noexcept nogil
cdef Finding _collect_decisions(State s, Ref ref, Ref conflict) noexcept nogil
cdef void _visit(State s, Lit lit) noexcept nogil
cdef void _add_shorter(State s, Ref old) noexcept nogil
