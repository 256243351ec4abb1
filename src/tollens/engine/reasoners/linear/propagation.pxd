from tollens.engine.core.state cimport i64
from tollens.engine.reasoners.linear.state cimport Linear, View

cdef bint propagate_all(Linear l, i64 tick_limit) noexcept nogil
cdef bint _propagate_one_global(Linear l) noexcept nogil
cdef bint _stop_creeping(Linear l, View start) noexcept nogil
