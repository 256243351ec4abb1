from tollens.engine.core.state cimport Edition, Lit, State, Var, Variable, i64, u32

cdef void publish(State s) noexcept nogil
cdef void _write(State s, Edition* edition) noexcept nogil
cdef void catch_up(State s) noexcept nogil
cdef bint _fetch(State s, Edition* copy) noexcept nogil
cdef bint _keeps_assumptions(State s, Edition* edition) noexcept nogil
cdef void _note_replacements(State s) noexcept nogil
cdef void _adopt_variables(State s, Edition* edition, Var* ours) noexcept nogil
cdef void _restate_lemmas(State s) noexcept nogil
cdef void _adopt_clauses(State s, Edition* edition, Var* ours) noexcept nogil
cdef void _adopt_extension(State s, Edition* edition, Var* ours) noexcept nogil


cdef inline Variable* variables_of(Edition* edition) noexcept nogil:
    return <Variable*>edition.data

cdef inline u32* clauses_of(Edition* edition) noexcept nogil:
    return <u32*>(variables_of(edition) + edition.size)

cdef inline u32* extension_of(Edition* edition) noexcept nogil:
    return clauses_of(edition) + edition.clause_words

cdef inline i64 bytes_of(Edition* edition) noexcept nogil:
    return edition.size * sizeof(Variable) + 4 * (edition.clause_words + edition.extension_words)

cdef inline Lit renumbered(Var* ours, Lit lit) noexcept nogil:
    return 2 * ours[lit >> 1] + (lit & 1)
