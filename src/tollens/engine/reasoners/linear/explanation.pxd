from tollens.engine.core.state cimport Lit, i64, u32
from tollens.engine.reasoners.linear.state cimport Linear, Row, View

cdef void explain_token(Linear l, Lit lit, u32 token) noexcept nogil
cdef void _cite_new_root(Linear l) noexcept nogil
cdef void need(Linear l, View view, i64 bound) noexcept nogil
cdef int _pop_latest(Linear l) noexcept nogil
cdef void _trace_back(Linear l, int position) noexcept nogil
cdef void _cite(Linear l, View view, i64 bound, Lit lit) noexcept nogil
cdef void _explain_row(Linear l, Row row, View view, i64 bound, int change) noexcept nogil
cdef int _by_slack(const void* one, const void* other) noexcept nogil
