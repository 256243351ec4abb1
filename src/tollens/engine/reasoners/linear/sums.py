# cython: infer_types=True, cdivision=True
"""Where floats end: any multipliers at all become whole numbers, and the rows are added up exactly.

Good multipliers give a row that prunes, and bad ones a row that does not. It holds either way.
"""

import cython
from cython.cimports.libc.math import fabs, ilogb, ldexp, llround
from cython.cimports.libc.stdlib import llabs
from cython.cimports.tollens.cnf.linear_log import Record
from cython.cimports.tollens.engine.core.state import i64
from cython.cimports.tollens.engine.reasoners.linear.rows import new_row
from cython.cimports.tollens.engine.reasoners.linear.state import Linear, Row, Term
from cython.cimports.tollens.engine.reasoners.pool import append, make_room


def add_up(l: Linear, rows: cython.pointer[Row], multipliers: cython.p_double, size: cython.int) -> Row:
    """A negative multiplier stands for the opposite row. NULL if they are no numbers, or all 0."""
    magnitude: cython.double = 0
    for i in range(size):
        if row := _side(rows[i], multipliers[i]):
            magnitude += fabs(multipliers[i]) * row.magnitude
    if not 1e-100 < magnitude < 1e100:
        return cython.NULL
    scale = ldexp(1, 59 - ilogb(magnitude))  # rounding at most doubles a multiplier, so no sum passes 2**61
    l.recipe.size = 0
    bound: i64 = 0
    for i in range(size):
        row = _side(rows[i], multipliers[i])
        factor: i64 = llround(fabs(multipliers[i]) * scale) if row else 0
        if factor:
            bound += accumulate(l, row, factor)
            append(l.pool, l.recipe, row.number)
            append(l.pool, l.recipe, factor)
    total = new_row(l, l.touched.size, bound, 2 + l.recipe.size if l.s.proof.on else 0)
    take_terms(l, total)
    if l.s.proof.on:
        total.words[0], total.words[1] = Record.SUM, l.recipe.size >> 1
        for at in range(l.recipe.size):
            total.words[2 + at] = l.recipe.data[at]
    return total


def _side(row: Row, multiplier: cython.double) -> Row:
    return row if multiplier > 0 else row.opposite if multiplier < 0 else cython.NULL


def accumulate(l: Linear, row: Row, factor: i64) -> i64:
    """Add a multiple of the row's terms to `l.totals`, and give that multiple of its bound."""
    make_room(l.pool, cython.address(l.totals), 4 * l.views_size)
    make_room(l.pool, cython.address(l.touched.data), 8 * (l.touched.size + row.size + 1))
    l.s.stats.ticks += 1 + (row.size >> 2)
    totals, touched, count = l.totals, l.touched.data, l.touched.size
    for term in row.terms[: row.size]:
        touched[count] = term.view >> 1
        count += not totals[term.view >> 1]
        totals[term.view >> 1] += (-factor if term.view & 1 else factor) * term.coefficient
    l.touched.size = count
    return factor * row.bound


def take_terms(l: Linear, row: Row) -> None:
    """Move `l.totals` into a row that has room for all of `l.touched`."""
    row.size = 0
    for column in l.touched.data[: l.touched.size]:
        if l.totals[column]:
            row.terms[row.size] = Term(llabs(l.totals[column]), 2 * column + (l.totals[column] < 0))
            row.size += 1
            l.totals[column] = 0
    l.touched.size = 0
