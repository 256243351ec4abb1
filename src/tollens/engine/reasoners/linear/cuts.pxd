# cython: cdivision=True
from tollens.engine.core.state cimport i64
from tollens.engine.reasoners.linear.program cimport Program
from tollens.engine.reasoners.linear.state cimport Row, View

cdef struct Part:  # a term of a sum of rows, as an integer that is not negative
    i64 coefficient
    double value  # in the solution
    View view  # less its bound at level 0; or, if there is a row, that row's slack
    Row row

cdef struct Total:
    i64 bound
    i64 unit  # what a multiplier of 1 has become
    double magnitude

cdef struct Rounding:
    i64 divisor, remainder, scale

cdef int add_cuts(Program program) noexcept nogil
cdef bint _cut_from(Program program, Row* rows, double* multipliers, int size) noexcept nogil
cdef Row _coarsened(Program program, Row fine) noexcept nogil
cdef int _gather(Program program, Row* rows, double* multipliers, int size, Total* total) noexcept nogil
cdef Rounding _best_rounding(Program program, int count, Total total) noexcept nogil
cdef Row _rounded(Program program, int count, i64 total, Rounding rounding) noexcept nogil


cdef inline i64 gcd_of(i64 a, i64 b) noexcept nogil:
    while b:
        a, b = b, a % b
    return a

cdef inline i64 floor_of(i64 number, i64 divisor) noexcept nogil:
    return number // divisor - (number % divisor < 0)

cdef inline i64 round_by(Rounding rounding, i64 number) noexcept nogil:
    cdef i64 whole = floor_of(number, rounding.divisor)
    cdef i64 over = max(0, number - whole * rounding.divisor - rounding.remainder)
    return rounding.scale * whole + rounding.scale * over // (rounding.divisor - rounding.remainder)
