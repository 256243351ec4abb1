from tollens.engine.reasoners.simplex.factorisation cimport Factorisation
from tollens.engine.reasoners.simplex.program cimport Program

cdef class Basis(Program):
    cdef readonly double objective  # the lower bound that the multipliers prove

    cdef Factorisation factors
    cdef double cost_unit  # what a working cost of 1 is to the caller; 0 when there is no objective
    cdef double estimate  # the cost of the basic solution
    cdef double travel  # of the values since they were computed afresh, which bounds their rounding errors
    cdef bint costs_changed, widened, moved, perturbed, lenient
    cdef bint certified  # the multipliers and reduced costs may be other than zero
    cdef int pivots_since_costs
    cdef long long steps  # since the last answer or change
    cdef unsigned long long random

    cdef void set_bounds(self, int column, double low, double high) noexcept nogil
    cdef void set_cost(self, int column, double cost) noexcept nogil
    cdef bint tableau_row(self, int column, double* multipliers) noexcept nogil
    cdef void _prepare(self) noexcept nogil
    cdef void _refactorise(self) noexcept nogil
    cdef void _reset_costs(self, bint perturb) noexcept nogil
    cdef void _compute_duals(self) noexcept nogil
    cdef void _compute_values(self) noexcept nogil
    cdef void _compute_inverse_row(self, int position, double sign) noexcept nogil
    cdef void _add_column_to(self, double* dense, int index, double factor) noexcept nogil
    cdef void _move_to_bound(self, int index) noexcept nogil
    cdef void _follow_moves(self) noexcept nogil
    cdef void _move_basic(self, int position, double change) noexcept nogil
    cdef void _set_movable(self, int index) noexcept nogil
    cdef double _noise(self) noexcept nogil
    cdef void _bound_objective(self) noexcept nogil
    cdef double _certify(self, double* duals, double unit) noexcept nogil
