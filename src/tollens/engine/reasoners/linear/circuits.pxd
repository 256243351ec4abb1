from tollens.engine.reasoners.linear.program cimport Program
from tollens.engine.reasoners.linear.state cimport Linear, Row

cdef bint propagate_circuit(Linear l, Row circuit) noexcept nogil
cdef Row _subtour_row(Linear l, Row circuit, int vertices) noexcept nogil
cdef int cut_subtours(Program program, Row circuit) noexcept nogil
cdef void _cut_off(Program program, Row circuit, long long* groups, int group, int members) noexcept nogil
