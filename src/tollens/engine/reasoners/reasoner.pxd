from tollens.engine.core.state cimport Lit, State, i64, u32
from tollens.engine.reasoners.pool cimport PoolFields

cdef struct Pace:
    bint essential  # the clauses do not say all that it knows, so it may never rest
    bint awake
    i64 lemmas  # how many of its conflicts and reasons the search has used
    int share, most_share  # of the ticks that the clauses take, in percent
    i64 spent, useful  # in the present burst
    i64 first_conflict, first_tick  # of the present burst
    i64 wake  # the clauses' tick count at which the next burst may start


cdef class Reasoner:
    cdef State s
    cdef PoolFields pool[1]
    cdef Pace pace
    cdef u32 seat
    cdef public object error  # raised in Python code during a search, and waiting for the search to unwind

    cdef void prepare(self) noexcept nogil
    cdef void propagate(self) noexcept nogil
    cdef void explain(self, Lit lit, u32 token) noexcept nogil
    cdef void backtrack(self, int level) noexcept nogil
    cdef Lit decision(self) noexcept nogil
    cdef bint accepts(self) noexcept nogil
    cdef Lit observe(self, int name) noexcept nogil


cdef inline Pace* pace_of(State s, int seat) noexcept nogil:
    return &(<Reasoner>s.door.seats[seat]).pace
