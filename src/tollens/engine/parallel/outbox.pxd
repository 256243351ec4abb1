# What an engine tells the others of its portfolio: see share.py.

from tollens.engine.core.memory cimport push
from tollens.engine.core.state cimport CLAIMS, Lit, Lits, MAILBOX_WORDS, State, TWINS, Var, i64, name_of, u8, u32

cdef enum:
    ADDED = -0x7FFFFFFF - 1  # is no literal: it stands before that of a variable which the lead added

cdef extern from *:
    const int RELAXED "__ATOMIC_RELAXED"
    u8 swap_atomically "__atomic_exchange_n"(u8*, u8, int) noexcept nogil


cdef inline bint is_follower(State s) noexcept nogil:
    # It leaves the clauses that the formula needs to the lead: see editions.py.
    return s.place > 0

cdef inline void post(State s, int heading, Lits lits, i64 size) noexcept nogil:
    cdef Lit lit
    if not s.exchange or s.outbox.size + size > MAILBOX_WORDS >> 1:
        return
    push(s, s.outbox, heading)
    for lit in lits[:size]:
        if s.variables[lit >> 1].name < 0:
            push(s, s.outbox, <u32>ADDED)
        push(s, s.outbox, name_of(s, lit))
    push(s, s.outbox, 0)

cdef inline void offer(State s, Lits lits, i64 size, int glue) noexcept nogil:
    if s.exchange and glue <= s.options.share_glue:
        post(s, max(glue, 1), lits, size)

cdef inline void offer_twins(State s, Lit old, Lit new) noexcept nogil:
    cdef Lit[2] lits = [old, new]
    post(s, TWINS, lits, 2)

cdef inline bint claim(State s, int job, Var var, int passes) noexcept nogil:
    # False if another engine has taken the variable in the same pass over all of them.
    cdef int name = s.variables[var].name
    cdef u8 stamp = passes % 255 + 1
    if not s.exchange or name < 0:
        return True
    return swap_atomically(&s.exchange.claims[job].stamps[name % CLAIMS], stamp, RELAXED) != stamp
