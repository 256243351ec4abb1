# cython: infer_types=True, cdivision=True
"""Mixed-integer rounding cuts (Marchand and Wolsey 2001), in whole numbers throughout.

Rows with their slacks are equations, so any multiples of them add up to `sum of a * y = b`, where each y is
a slack or a view less its bound, and so an integer that is not negative. With r = b mod d, the function

    f(a) = K * (a // d) + K * max(0, a mod d - r) // (d - r)

keeps `sum of f(a) * y <= f(b)` true. One row gives the lifted covers of a knapsack, and a row of the
simplex's tableau a Gomory cut. A large K loses little to rounding, and a second cut with K = 1 then makes
the coefficients small again.
"""

import cython
from cython.cimports.libc.math import fabs, floor, ilogb, ldexp, llround, sqrt
from cython.cimports.libc.stdlib import llabs
from cython.cimports.tollens.cnf.linear_log import Record
from cython.cimports.tollens.engine.core.state import i64
from cython.cimports.tollens.engine.reasoners.linear.cuts import (
    Part,
    Rounding,
    Total,
    floor_of,
    gcd_of,
    round_by,
)
from cython.cimports.tollens.engine.reasoners.linear.log import number_of
from cython.cimports.tollens.engine.reasoners.linear.program import Program
from cython.cimports.tollens.engine.reasoners.linear.rows import new_row
from cython.cimports.tollens.engine.reasoners.linear.state import Ranked, Row, View, sort_ranked
from cython.cimports.tollens.engine.reasoners.linear.sums import accumulate, take_terms
from cython.cimports.tollens.engine.reasoners.pool import append, give_back, make_room

MOST_SCALE = cython.declare(i64, 1 << 24)
MOST_COEFFICIENT = cython.declare(i64, 1 << 16)
MOST_GOMORY = cython.declare(cython.int, 30)  # tableau rows tried in a round
MOST_DIVISORS = cython.declare(cython.int, 12)
LEAST_DEPTH = cython.declare(cython.double, 1e-3)
MOST_BEFORE = cython.declare(cython.double, 2.0**48)  # the magnitude of a sum before rounding
MOST_AFTER = cython.declare(cython.double, 2.0**58)


def add_cuts(program: Program) -> cython.int:
    """For the last solution, which must be optimal. Gives how many."""
    l, size = program.l, program.rows_size
    before = l.rows_size
    one: cython.double = 1
    for i in range(size):
        if not program.simplex.is_slack_basic(i) and not program.rows[i].words_size:
            _cut_from(program, program.rows + i, cython.address(one), 1)
    make_room(l.pool, cython.address(l.ranked), cython.sizeof(Ranked) * (program.columns_size + 1))
    make_room(l.pool, cython.address(l.factors), 8 * size + 8)
    count: cython.int = 0
    for place in range(program.columns_size):
        value = program.simplex.values[place]
        if 0.005 < value - floor(value) < 0.98:
            width = (
                program.columns[place].high - program.columns[place].low
            )  # on a wide one a cut gains little
            l.ranked[count] = Ranked(
                llround(1e6 * (fabs(value - floor(value) - 0.5) + ilogb(width + 1))), place
            )
            count += 1
    sort_ranked(l.ranked, count)
    for fractional in l.ranked[: min(count, MOST_GOMORY)]:
        if program.simplex.tableau_row(fractional.item, l.factors):
            _cut_from(program, program.rows, l.factors, size)
    return l.rows_size - before


def _cut_from(
    program: Program, rows: cython.pointer[Row], multipliers: cython.p_double, size: cython.int
) -> cython.bint:
    total = cython.declare(Total)
    count = _gather(program, rows, multipliers, size, cython.address(total))
    rounding = _best_rounding(program, count, total) if count else Rounding(0, 0, 0)
    fine = _rounded(program, count, total.bound, rounding) if rounding.divisor else cython.NULL
    if not fine:
        return False
    cut = _coarsened(program, fine) if program.depth_of(fine) >= LEAST_DEPTH else fine
    if cut != fine:
        give_back(fine)
    if program.depth_of(cut) < LEAST_DEPTH or (cut.size > 100 + program.columns_size // 4 and size > 1):
        give_back(cut)
        return False
    program.add_cut(cut)
    return True


def _coarsened(program: Program, fine: Row) -> Row:
    """Divided and rounded, each column from the bound at which the solution loses the least by that."""
    l, parts = program.l, cython.cast(cython.pointer[Part], program.parts)
    divisor: i64 = 0
    largest: i64 = 0
    for term in fine.terms[: fine.size]:
        divisor, largest = gcd_of(term.coefficient, divisor), max(largest, term.coefficient)
    if largest > MOST_COEFFICIENT * divisor:
        divisor = 1 + largest // MOST_COEFFICIENT
    if divisor < 2:
        return fine
    if l.s.proof.on:
        number_of(l, fine)
    parts[0] = Part(1, 0, 0, fine)
    bound = fine.bound
    for i in range(fine.size):
        view, coefficient = fine.terms[i].view, fine.terms[i].coefficient
        value, rest = program.value_of(view), coefficient % divisor
        if rest * (value - l.views[view].root) > (divisor - rest) * (-l.views[view ^ 1].root - value):
            view, coefficient = view ^ 1, -coefficient
        parts[i + 1] = Part(coefficient, 0, view, cython.NULL)
        bound -= coefficient * l.views[view].root
    rounding: Rounding = Rounding(divisor, bound - divisor * floor_of(bound, divisor), 1)
    return _rounded(program, fine.size + 1, bound, rounding) or fine


def _gather(
    program: Program,
    rows: cython.pointer[Row],
    multipliers: cython.p_double,
    size: cython.int,
    total: cython.pointer[Total],
) -> cython.int:
    """Put the sum's parts in `program.parts`, each column from the bound that it is nearer to."""
    l = program.l
    magnitude: cython.double = 0
    for i in range(size):
        magnitude += fabs(multipliers[i]) * rows[i].magnitude
    if not 1e-9 < magnitude < MOST_BEFORE:
        return 0
    unit: i64 = 1 if size == 1 else llround(ldexp(1, min(34, ilogb(MOST_BEFORE / magnitude))))
    total[0] = Total(0, unit, unit * magnitude)
    make_room(l.pool, cython.address(program.parts), cython.sizeof(Part) * (size + l.views_size // 2))
    parts = cython.cast(cython.pointer[Part], program.parts)
    count: cython.int = 0
    for i in range(size):
        factor: i64 = llround(multipliers[i] * unit) if fabs(multipliers[i]) > 1e-9 else 0
        if factor:
            total.bound += accumulate(l, rows[i], factor)
            slack: cython.double = (
                0 if size == 1 or not program.simplex.is_slack_basic(i) else -program.excess_of(rows[i])
            )
            parts[count] = Part(factor, slack, 0, rows[i])
            count += 1
    for column in l.touched.data[: l.touched.size]:
        if l.totals[column]:
            view: View = 2 * column
            value = program.value_of(view)
            view += value - l.views[view].root > -l.views[view + 1].root - value
            coefficient: i64 = -l.totals[column] if view & 1 else l.totals[column]
            parts[count] = Part(coefficient, program.value_of(view) - l.views[view].root, view, cython.NULL)
            total.bound -= coefficient * l.views[view].root
            l.totals[column] = 0
            count += 1
    l.touched.size = 0
    return count


def _best_rounding(program: Program, count: cython.int, total: Total) -> Rounding:
    """The divisors tried are the coefficients of the columns that are off their bounds, and their halves."""
    parts = cython.cast(cython.pointer[Part], program.parts)
    best: Rounding = Rounding(0, 0, 0)
    deepest: cython.double = LEAST_DEPTH
    tried: cython.int = 0
    for part in parts[:count]:
        if part.row or part.value < 1e-4 or 1000 * llabs(part.coefficient) < total.unit:
            continue
        for halving in range(3):
            divisor: i64 = llabs(part.coefficient) >> halving
            if divisor < 2 or tried == MOST_DIVISORS:
                break
            tried += 1
            remainder: i64 = total.bound - divisor * floor_of(total.bound, divisor)
            if 50 * (divisor - remainder) < divisor and total.unit > 1:
                continue
            room: cython.double = min(MOST_SCALE, MOST_AFTER / max(divisor, 4 * total.magnitude / divisor))
            rounding: Rounding = Rounding(divisor, remainder, min(divisor - remainder, llround(room)))
            excess: cython.double = -round_by(rounding, total.bound)
            norm: cython.double = 1
            for other in parts[:count]:
                if other.value > 1e-9 or not other.row:
                    rounded: cython.double = round_by(rounding, other.coefficient)
                    excess += rounded * other.value
                    norm += rounded * rounded
            program.l.s.stats.ticks += count
            if excess > deepest * sqrt(norm):
                best, deepest = rounding, excess / sqrt(norm)
    return best


def _rounded(program: Program, count: cython.int, total: i64, rounding: Rounding) -> Row:
    """The cut over the columns again. NULL if its numbers are too large."""
    l = program.l
    parts = cython.cast(cython.pointer[Part], program.parts)
    bound = round_by(rounding, total)
    magnitude: cython.double = llabs(bound)
    slacks: cython.int = 0
    for part in parts[:count]:
        size: cython.double = llabs(l.views[part.view].root) + llabs(l.views[part.view ^ 1].root) + 1
        magnitude += llabs(round_by(rounding, part.coefficient)) * (part.row.magnitude if part.row else size)
        slacks += part.row != cython.NULL
    if magnitude > MOST_AFTER:
        return cython.NULL
    for part in parts[:count]:
        factor = round_by(rounding, part.coefficient)
        if part.row:
            bound += accumulate(l, part.row, -factor)
        else:
            bound += factor * l.views[part.view].root
            append(l.pool, l.touched, part.view >> 1)
            l.totals[part.view >> 1] += -factor if part.view & 1 else factor
    cut = new_row(l, l.touched.size, bound, 5 + 2 * count)
    take_terms(l, cut)
    words = cut.words
    words[0], words[1], words[2], words[3] = Record.CUT, rounding.divisor, rounding.scale, slacks
    words[4 + 2 * slacks] = count - slacks
    for i in range(count):
        if parts[i].row:
            words[4 + 2 * i], words[5 + 2 * i] = parts[i].row.number, parts[i].coefficient
        else:
            words[5 + 2 * i], words[6 + 2 * i] = parts[i].view, l.views[parts[i].view].root
    return cut
