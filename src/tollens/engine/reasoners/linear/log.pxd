from tollens.engine.core.state cimport i64
from tollens.engine.reasoners.linear.state cimport Linear, Row, View

cdef int number_of(Linear l, Row row) noexcept nogil
cdef void log_fact(Linear l, Row row, View view, i64 bound) noexcept nogil
cdef void log_step(Linear l, Row row, View view, i64 bound) noexcept nogil
cdef void log_lemma(Linear l) noexcept nogil
