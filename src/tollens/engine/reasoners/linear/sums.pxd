from tollens.engine.core.state cimport i64
from tollens.engine.reasoners.linear.state cimport Linear, Row

cdef Row add_up(Linear l, Row* rows, double* multipliers, int size) noexcept nogil
cdef Row _side(Row row, double multiplier) noexcept nogil
cdef i64 accumulate(Linear l, Row row, i64 factor) noexcept nogil
cdef void take_terms(Linear l, Row row) noexcept nogil
