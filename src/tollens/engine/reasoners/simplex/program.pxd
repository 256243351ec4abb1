from tollens.engine.reasoners.simplex.vectors cimport Entry, Vector

cdef struct Variable:  # a column or a slack; scaled, except for `cost`
    double value, low, high
    double reduced  # by the working costs; out of date while a column is fixed
    double scale  # a power of two: the caller's value is value * scale
    double cost
    int position  # in the basis, or -1
    signed char direction  # in which it can leave its bound: 1 at low, -1 at high
    bint open_low, open_high  # a side that the row lacks, where the slack has a redundant bound
    double tolerance
    double weight  # of a basic variable: the squared norm of its row of the inverse
    double working_cost  # perturbed and shifted
    double lowest, highest  # the widest bounds that a column has had

cdef struct Breakpoint:
    double ratio, slope
    int variable

cdef class Program:
    cdef readonly int row_count, column_count
    cdef readonly long long ticks
    cdef double* values
    cdef double* reduced_costs
    cdef double* multipliers

    cdef int row_capacity, column_capacity
    cdef Variable* variables  # column j at j, and the slack of row i at ~i, before the pointer
    cdef Vector* rows
    cdef Vector* columns  # out of date while `reshaped`
    cdef bint failed, reshaped, badly_scaled

    # Room for the subclasses. By row:
    cdef int* basic
    cdef double* violations  # squared
    cdef double* pending  # moves of nonbasic variables that the basic ones have yet to follow
    cdef double* inverse_row
    cdef double* pivot_column
    cdef double* work
    # By column:
    cdef unsigned char* movable  # neither basic nor fixed
    cdef double* pivot_row  # between steps, zero where movable
    cdef int* places  # zero between uses
    # By variable, in no order:
    cdef int* priced
    cdef double* alphas
    cdef Breakpoint* breakpoints

    cdef int add_column(self, double low, double high, double cost) noexcept nogil
    cdef int add_row(self, int size, int* columns, double* coefficients, double low, double high) noexcept nogil
    cdef void remove_rows(self, unsigned char* doomed) noexcept nogil
    cdef bint is_basic(self, int column) noexcept nogil
    cdef bint is_slack_basic(self, int row) noexcept nogil
    cdef void _reserve(self, int rows, int columns) noexcept nogil
    cdef void _transpose(self) noexcept nogil
    cdef void _equilibrate(self) noexcept nogil
    cdef void _box_slacks(self) noexcept nogil

cdef double _middle(Vector* line, Variable* variables, bint is_row) noexcept nogil
cdef void _rescale(Variable* variable, double scale) noexcept nogil
