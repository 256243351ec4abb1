cimport cython

from tollens.engine.core.state cimport i64
from tollens.engine.reasoners.linear.state cimport Linear, Row, View
from tollens.engine.reasoners.simplex.dual cimport Simplex

cdef struct ColumnFields:
    int column  # of the system
    i64 low, high  # as the simplex has them


@cython.final
cdef class Program:
    cdef Linear l
    cdef readonly Simplex simplex
    cdef int columns_size, rows_size
    cdef ColumnFields* columns
    cdef int* places  # by column of the system: 1 more than its place here, or 0
    cdef Row* rows
    cdef int* ages  # for how many rounds each row has not mattered
    cdef unsigned char* doomed
    cdef int* entries
    cdef double* numbers
    cdef void* parts  # of a cut in the making
    cdef Row costs  # the objective's row, once the simplex has its costs
    cdef i64 ceiling  # the objective's upper bound when the bounds were last passed on
    cdef bint solved  # the simplex has a value for each column

    cdef int place_of(self, int column) noexcept nogil
    cdef double value_of(self, View view) noexcept nogil
    cdef bint follow_bounds(self) noexcept nogil
    cdef int solve(self, i64 most_ticks, double cutoff) noexcept nogil
    cdef double plain_bound(self) noexcept nogil
    cdef double cutoff(self) noexcept nogil
    cdef Row weighed_sum(self, bint with_costs) noexcept nogil
    cdef double excess_of(self, Row row) noexcept nogil
    cdef double depth_of(self, Row row) noexcept nogil
    cdef void add_cut(self, Row cut) noexcept nogil
    cdef void add_row(self, Row row) noexcept nogil
    cdef int add_violated_rows(self) noexcept nogil
    cdef void drop_idle_rows(self) noexcept nogil
