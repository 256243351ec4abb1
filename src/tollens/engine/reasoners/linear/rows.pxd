from tollens.engine.core.state cimport Lit, i64
from tollens.engine.reasoners.linear.state cimport Linear, Row

cdef Row new_row(Linear l, int size, i64 bound, int recipe_size) noexcept nogil
cdef void keep_row(Linear l, Row row) noexcept nogil
cdef bint use_locally(Linear l, Row row) noexcept nogil
cdef void _measure(Linear l, Row row) noexcept nogil
cdef Lit _condition_of(Linear l, Row row) noexcept nogil
cdef bint propagate_rows(Linear l, i64 tick_limit) noexcept nogil
cdef bint _propagate_row(Linear l, Row row) noexcept nogil
