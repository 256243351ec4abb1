from tollens.engine.core.state cimport Lit, i64, u32
from tollens.engine.reasoners.linear.state cimport Linear, Row, View

cdef struct Denial:  # how things stood before a change, but with a view below a bound
    View view
    i64 bound
    int change

cdef void explain_token(Linear l, Lit lit, u32 token) noexcept nogil
cdef void _cite_new_root(Linear l) noexcept nogil
cdef void need(Linear l, View view, i64 bound) noexcept nogil
cdef int _pop_latest(Linear l) noexcept nogil
cdef void _trace_back(Linear l, int position) noexcept nogil
cdef void _cite(Linear l, View view, i64 bound, Lit lit) noexcept nogil
cdef void _explain_row(Linear l, Row row, View view, i64 bound, int change) noexcept nogil
cdef void _explain_inequality(Linear l, Row row, View view, i64 bound, int change) noexcept nogil
cdef void _explain_window(Linear l, Row window, Denial* denial) noexcept nogil
cdef i64 _least(Linear l, Denial* denial, i64 view, i64 added) noexcept nogil
cdef void _need(Linear l, Denial* denial, i64 view, i64 bound) noexcept nogil
