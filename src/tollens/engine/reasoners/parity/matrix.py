# cython: infer_types=True, cdivision=True
"""A matrix of bits in reduced echelon form, each row of which sums to 0 (Han and Jiang 2012).

While every basic column is free, all that the parities imply shows in some single row. Backtracking undoes
no row operation. A pivot is always free, so a row whose columns all have values stays as it is.
"""

import cython
from cython.cimports.tollens.engine.core.state import State, u64
from cython.cimports.tollens.engine.reasoners.parity.matrix import (
    Matrix,
    bit,
    bits_of,
    has,
    has_odd_bits,
    leading_zeros,
    lowest_bit,
)


def bring_in(s: State, m: Matrix) -> None:
    """Reduce the next row by those before it, and them by it."""
    row = m.reduced
    m.reduced += 1
    bits = bits_of(m, row)
    for at in range(m.words):
        word: u64 = bits[at]
        while word:
            if other := m.columns[64 * at + lowest_bit(word)].row:
                _add(s, m, row, other - 1)
            word &= word - 1
            s.stats.ticks += not word & 15
    for at in range(m.words - 1, -1, -1):
        if bits[at]:
            if column := 64 * at + 63 - leading_zeros(bits[at]):
                _pivot(s, m, row, column, row if column <= m.highest else 0)
                m.highest = max(m.highest, column)
            return


def read_values(s: State, m: Matrix) -> cython.bint:
    """Whether any has changed."""
    changed: cython.bint = False
    for at in range(m.words):
        free: u64 = 0
        ones: u64 = not at
        for column in range(max(1, 64 * at), min(m.width, 64 * at + 64)):
            value: cython.int = s.values[m.columns[column].lit]
            slack: cython.int = m.columns[column].slack
            free |= bit(column) * ((value == 0) | slack & (value < 0))
            ones |= bit(column) * ((value > 0) & ~slack)
        changed |= free != m.free[at] or ones != m.ones[at]
        m.free[at], m.ones[at] = free, ones
    s.stats.ticks += 1 + (m.width >> 3)
    return changed


def free_the_basis(s: State, m: Matrix) -> None:
    for row in range(m.height):
        if m.rows[row].settled > m.intact + 1:
            m.rows[row].settled = 0
        if m.rows[row].settled or has(m.free, m.rows[row].basic):
            continue
        if column := free_column(s, m, row):
            _pivot(s, m, row, column, m.height)
    s.stats.ticks += m.height >> 2


def free_column(s: State, m: Matrix, row: cython.int) -> cython.int:
    """The row's last one that is not basic, or 0."""
    bits, basic = bits_of(m, row), m.rows[row].basic
    s.stats.ticks += 1 + (m.words >> 4)
    for at in range(m.words - 1, -1, -1):
        word: u64 = bits[at] & m.free[at]
        if at == basic >> 6:
            word &= ~bit(basic)
        if word:
            return 64 * at + 63 - leading_zeros(word)
    return 0


def is_odd(m: Matrix, row: cython.int) -> cython.bint:
    """The sum of the row's columns that have values."""
    bits = bits_of(m, row)
    total: u64 = 0
    for at in range(m.words):
        total ^= bits[at] & m.ones[at]
    return has_odd_bits(total)


def _pivot(s: State, m: Matrix, row: cython.int, column: cython.int, others: cython.int) -> None:
    m.columns[m.rows[row].basic].row = 0
    m.columns[column].row = row + 1
    m.rows[row].basic = m.rows[row].watch = column
    for other in range(others):
        if other != row and has(bits_of(m, other), column):
            _add(s, m, other, row)
    s.stats.ticks += others >> 2


def _add(s: State, m: Matrix, target: cython.int, source: cython.int) -> None:
    ours, theirs, stride = bits_of(m, target), bits_of(m, source), m.stride
    for at in range(stride):
        ours[at] ^= theirs[at]
    m.rows[target].watch = m.rows[target].basic
    s.stats.ticks += 1 + (m.words >> 4)
