from tollens.engine.core.state cimport Lit, i64
from tollens.engine.reasoners.linear.state cimport Linear, Row, View

cdef Row new_row(Linear l, int size, i64 bound, int words_size) noexcept nogil
cdef void keep_row(Linear l, Row row) noexcept nogil
cdef void watch(Linear l, View view, Row row) noexcept nogil
cdef bint use_locally(Linear l, Row row) noexcept nogil
cdef void hold_while_reason(Linear l, Row row, int changes) noexcept nogil
cdef void _measure(Linear l, Row row) noexcept nogil
cdef Lit _condition_of(Linear l, Row row) noexcept nogil
cdef bint propagate_row(Linear l, Row row) noexcept nogil
