from tollens.engine.memory cimport push
from tollens.engine.state cimport Lit, Lits, MAILBOX_WORDS, State, i64, name_of

cdef inline void offer(State s, Lits lits, i64 size, int glue) noexcept nogil:
    # Queue a lemma for the other engines of a portfolio: see share.py.
    cdef Lit lit
    if not s.exchange or glue > s.options.share_glue or s.outbox.size + size > MAILBOX_WORDS >> 1:
        return
    for lit in lits[:size]:
        if s.variables[lit >> 1].name < 0:
            return
    push(s, s.outbox, max(glue, 1))
    for lit in lits[:size]:
        push(s, s.outbox, name_of(s, lit))
    push(s, s.outbox, 0)
