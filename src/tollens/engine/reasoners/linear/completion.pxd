from tollens.engine.core.state cimport Lit, i64
from tollens.engine.reasoners.linear.state cimport Amount, Linear, Row, View

cdef struct Guide:
    const unsigned char* variables  # by name
    i64 variables_size
    i64* columns
    i64 columns_size
    i64* literals  # by name
    i64 literals_size
    i64 settled  # so many of them have values
    i64* earliest
    i64 earliest_size
    Lit pending  # the decision that `is_complete` has asked for

cdef bint is_complete(Linear l, Guide* guide) noexcept nogil
cdef View _open_view(Linear l, Row row) noexcept nogil
cdef View _open_amount(Linear l, Row resource, i64 grain) noexcept nogil
cdef Lit guided_decision(Linear l, Guide* guide) noexcept nogil


cdef inline i64 value_of(Linear l, View view) noexcept nogil:
    # In the solution that the bounds stand for.
    cdef View low = (view & ~1) | l.views[view & ~1].favoured
    return l.lower[view] if low == view else -l.lower[low]
