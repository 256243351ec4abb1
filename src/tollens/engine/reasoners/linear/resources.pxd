from tollens.engine.core.state cimport i64
from tollens.engine.reasoners.linear.state cimport Linear, Row, Task, View

cdef struct Span:  # of one task, or the same seen from the other end of time
    i64 first, last  # start
    i64 length, height

cdef struct Step:  # of the profile, until the next
    i64 time, height

cdef bint propagate_resource(Linear l, Row resource) noexcept nogil
cdef Span* _spans(Linear l, Row resource, bint mirrored) noexcept nogil
cdef bint _timetable(Linear l, Row resource, bint mirrored) noexcept nogil
cdef int _profile(Linear l, Span* spans, int size, Step* steps) noexcept nogil
cdef bint _find_edges(Linear l, Row resource, bint mirrored) noexcept nogil
cdef Row _window(Linear l, Row resource, int kind, i64 start, i64 end, bint mirrored) noexcept nogil
cdef bint _delay(Linear l, Row window, int task, i64 start, i64 length, bint mirrored) noexcept nogil
cdef bint _conclude(Linear l, Row window, View view, i64 bound) noexcept nogil
