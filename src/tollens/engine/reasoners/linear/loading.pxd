from tollens.engine.core.state cimport Lit, i64
from tollens.engine.reasoners.linear.state cimport Linear, Row

cdef i64* read_record(Linear l, i64* words, Lit lit) noexcept nogil
cdef void _number(Linear l, Row row) noexcept nogil
cdef Row _global(Linear l, int kind, int size, i64* words, int words_size) noexcept nogil
cdef void _watch_resource(Linear l, Row resource) noexcept nogil
