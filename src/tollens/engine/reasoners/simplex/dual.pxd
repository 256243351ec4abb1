from tollens.engine.reasoners.simplex.basis cimport Basis
from tollens.engine.reasoners.simplex.program cimport Breakpoint

cpdef enum Status:
    OPTIMAL
    INFEASIBLE
    CUT_OFF  # `objective` is above the cutoff
    UNFINISHED  # out of ticks; the next call goes on
    FAILED

# From Program: add_column, add_row, remove_rows, is_basic, is_slack_basic, row_count, column_count,
#   values, reduced_costs, multipliers (adding a row or column may move these three), ticks.
# From Basis: set_bounds, set_cost, tableau_row, objective.
cdef class Simplex(Basis):
    cdef readonly long long iterations
    cdef int clean_ups  # during these `steps`
    cdef int priced_count, flip_count

    cdef int solve(self, long long most_ticks, double cutoff) noexcept nogil
    cdef int _iterate(self, long long most_ticks, double cutoff) noexcept nogil
    cdef bint _confirm_optimum(self) noexcept nogil
    cdef int _choose_leaving(self) noexcept nogil
    cdef bint _step(self, int position) noexcept nogil
    cdef void _price(self) noexcept nogil
    cdef int _choose_entering(self, double slope) noexcept nogil
    cdef void _update_duals(self, int entering, double alpha, int leaving, double sign) noexcept nogil
    cdef void _exchange(self, int position, int entering, double sign) noexcept nogil

cdef void _sift_down(Breakpoint* heap, int place, int size) noexcept nogil
cdef int _pop(Breakpoint* heap, int size) noexcept nogil
