from tollens.engine.core.state cimport Lit, State, i64, u64

cdef extern from *:
    int leading_zeros "__builtin_clzll"(u64) noexcept nogil
    int lowest_bit "__builtin_ctzll"(u64) noexcept nogil
    int has_odd_bits "__builtin_parityll"(u64) noexcept nogil

cdef struct Column:  # column 0 is the constant 1
    Lit lit  # 0 for an integer, which never gets a value
    bint slack  # it is 0 while its literal, a guard, is true, and otherwise free
    int row  # in which it is basic, plus 1

cdef struct Row:
    int basic  # a column that no other row has; 0 if it has no unknowns
    int watch  # another of its columns, or the basic one if that is to be looked for
    int settled  # 1 more than the level at which it had its last word; 0 if it has not

cdef struct MatrixFields:
    int height, width
    int first  # the number of its row 0 among those of all matrices
    int reduced, highest  # how many rows have been brought in, and their highest column
    int words  # for the columns of a row
    int stride  # with a proof, a row goes on with a bit for each parity that it is the sum of
    int intact  # the highest level that has not been undone since it was last read
    u64* bits
    u64* free  # the columns without a value
    u64* ones
    Column* columns
    Row* rows
ctypedef MatrixFields* Matrix

cdef void bring_in(State s, Matrix m) noexcept nogil
cdef bint read_values(State s, Matrix m) noexcept nogil
cdef void free_the_basis(State s, Matrix m) noexcept nogil
cdef int free_column(State s, Matrix m, int row) noexcept nogil
cdef bint is_odd(Matrix m, int row) noexcept nogil
cdef void _pivot(State s, Matrix m, int row, int column, int others) noexcept nogil
cdef void _add(State s, Matrix m, int target, int source) noexcept nogil


cdef inline u64* bits_of(Matrix m, int row) noexcept nogil:
    return m.bits + <i64>row * m.stride

cdef inline u64 bit(int column) noexcept nogil:
    return 1ULL << (column & 63)

cdef inline bint has(const u64* bits, int column) noexcept nogil:
    return bits[column >> 6] >> (column & 63) & 1

cdef inline void flip(u64* bits, int column) noexcept nogil:
    bits[column >> 6] ^= bit(column)
