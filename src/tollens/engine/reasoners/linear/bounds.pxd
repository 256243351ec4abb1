from tollens.engine.core.state cimport Lit, i64
from tollens.engine.reasoners.linear.state cimport Linear, Row, View

cdef void add_column(Linear l, i64 low, i64 high) noexcept nogil
cdef void add_rung(Linear l, View view, i64 bound, Lit lit) noexcept nogil
cdef void _link(Linear l, View view, i64 bound, Lit lit) noexcept nogil
cdef Lit literal_for(Linear l, View view, i64 bound) noexcept nogil
cdef void open_frame(Linear l) noexcept nogil
cdef void undo_above(Linear l, int level) noexcept nogil
cdef bint read_trail(Linear l) noexcept nogil
cdef void _name_root(Linear l) noexcept nogil
cdef bint raise_bound(Linear l, View view, i64 bound, Row row) noexcept nogil
cdef void enqueue_row(Linear l, Row row) noexcept nogil
cdef bint imply_rungs(Linear l, View view, i64 old) noexcept nogil
