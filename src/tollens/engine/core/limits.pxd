from tollens.engine.core.state cimport Delay, Effort, State, i64

cdef enum:
    POLL_TICKS = 20000

cdef void poll(State s) noexcept nogil
cdef i64 grant(State s, Effort* effort, int percent) noexcept nogil
cdef bint sits_out(Delay* delay) noexcept nogil
cdef void adapt_delay(Delay* delay, bint success) noexcept nogil
cdef i64 conflicts_after(State s, int interval, i64 n, int power) noexcept nogil


cdef inline bint should_stop(State s) noexcept nogil:
    if s.stats.ticks >= s.host.next_poll:
        poll(s)
    return s.stopped

cdef inline bint may_go_on(State s, i64 tick_limit) noexcept nogil:
    return s.stats.ticks < tick_limit and not s.refuted and not should_stop(s)

cdef inline i64 search_ticks(State s) noexcept nogil:
    return s.stats.ticks - s.stats.simplify_ticks
