cimport cython

from tollens.engine.reasoners.simplex.vectors cimport Vector

cdef struct Eta:  # the identity but for one column
    int row, start, size
    double reciprocal  # of the diagonal entry

cdef struct Pivot:
    int row, column
    double value

cdef enum:
    MOST_UPDATES = 100

@cython.final
cdef class Factorisation:
    cdef int size, capacity, updates
    cdef bint failed
    cdef long long operations  # for the owner to collect
    cdef long long debt  # what a new factorisation would cost, less what the updates have cost
    cdef Eta* etas
    cdef int eta_count, fresh_entries
    cdef Vector entries  # of all etas

    # While factorising. Columns are numbered in the order of loading.
    cdef int column_count, pivot_count, cursor, shortest
    cdef Vector* active  # by column: its entries in rows without a pivot
    cdef Vector* upper  # by column: the others
    cdef Vector* patterns  # by row: the columns that have had an active entry there
    cdef int* counts  # by row: its active entries, or -1 once it has a pivot
    cdef int* homes  # by column: its pivot's row, or -1 while active, or -2 if dependent
    cdef int* places  # by row; zero between uses
    cdef Pivot* pivots
    cdef Vector singletons  # column j as j, row i as ~i

    cdef void begin(self, int size) noexcept nogil
    cdef void load_slack(self, int row) noexcept nogil
    cdef void load_column(self, Vector* column) noexcept nogil
    cdef void factorise(self) noexcept nogil
    cdef void solve(self, double* dense) noexcept nogil
    cdef void solve_transposed(self, double* dense) noexcept nogil
    cdef void update(self, int row, double* column) noexcept nogil
    cdef bint is_worn(self) noexcept nogil
    cdef Pivot _choose_pivot(self) noexcept nogil
    cdef Pivot _best_in_column(self, int column) noexcept nogil
    cdef void _eliminate(self, Pivot pivot) noexcept nogil
    cdef void _subtract(self, int column, int start, double factor) noexcept nogil
    cdef void _close_eta(self, int row, int start, double diagonal) noexcept nogil
