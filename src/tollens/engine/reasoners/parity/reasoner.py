# cython: infer_types=True, cdivision=True
"""Propagates systems of parities completely: whatever their sums imply, it finds."""

from array import array
from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.libc.limits import INT_MAX
from cython.cimports.tollens.engine.core.limits import should_stop
from cython.cimports.tollens.engine.core.state import Lit, i64, u32, u64
from cython.cimports.tollens.engine.reasoners.parity.matrix import (
    Column,
    Matrix,
    MatrixFields,
    Row,
    bits_of,
    bring_in,
    flip,
    free_column,
    free_the_basis,
    has,
    is_odd,
    lowest_bit,
    read_values,
)
from cython.cimports.tollens.engine.reasoners.pool import WordsFields, append, make_room
from cython.cimports.tollens.engine.reasoners.reasoner import Reasoner
from cython.cimports.tollens.engine.reasoners.reasons import cite_literal, fail, imply

from tollens.cnf.evidence import Parity

MOST_SHARE = 1600  # where parities matter, the clauses get nowhere by themselves
DIVE_CONFLICTS = cython.declare(i64, 8)  # a burst with fewer may be on its way to a solution


@cython.final
@cython.cclass
class ParityReasoner(Reasoner):
    systems = cython.declare(object, visibility="readonly")
    _plan: Any  # an array, which owns what the next pointer points to
    plan: cython.p_int
    size: cython.int
    matrices: Matrix
    log: WordsFields  # for each lemma a matrix, and the bits of the parities that were added

    def __init__(self, systems: Sequence[Sequence[Parity]]) -> None:
        self.systems, self.size = systems, len(systems)
        self._plan = array("i", [number for system in systems for number in _plan_of(system)])
        address: cython.size_t = self._plan.buffer_info()[0]
        self.plan = cython.cast(cython.p_int, address)
        self.pace.most_share = MOST_SHARE

    def evidence(self) -> Any:
        """For each lemma the number of a system, and a bit for each of its parities that is in the sum."""
        sums = []
        at: i64 = 0
        while at < self.log.size:
            m: Matrix = self.matrices + self.log.data[at]
            chosen = cython.cast(cython.p_ulonglong, self.log.data + at + 1)
            size = m.stride - m.words
            words = [cython.cast(object, chosen[i]) << 64 * i for i in range(size)]
            sums.append((self.log.data[at], sum(words)))
            at += 1 + size
        return sums

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def prepare(self) -> cython.void:
        if not self.matrices:
            make_room(self.pool, cython.address(self.matrices), self.size * cython.sizeof(MatrixFields))
            first: cython.int = 0
            for m in range(self.size):
                self.fill(self.matrices + m, first)
                first += self.matrices[m].height

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def take(self) -> cython.int:
        self.plan += 1
        return self.plan[-1]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def fill(self, m: Matrix, first: cython.int) -> cython.void:
        m.first, m.intact = first, -1
        m.height = self.take()
        m.width = self.take()
        m.words = (m.width + 63) >> 6
        m.stride = m.words + ((m.height + 63) >> 6 if self.s.proof.on else 0)
        make_room(self.pool, cython.address(m.bits), 8 * cython.cast(i64, m.height) * m.stride)
        make_room(self.pool, cython.address(m.free), 8 * m.words)
        make_room(self.pool, cython.address(m.ones), 8 * m.words)
        make_room(self.pool, cython.address(m.columns), m.width * cython.sizeof(Column))
        make_room(self.pool, cython.address(m.rows), m.height * cython.sizeof(Row))
        for column in range(1, m.width):
            name = self.take()
            m.columns[column].lit = self.observe(name) if name else 0
            m.columns[column].slack = self.take()
        for row in range(m.height):
            size = self.take()
            for _ in range(size):
                flip(bits_of(m, row), self.take())
            if self.s.proof.on:
                flip(bits_of(m, row) + m.words, row)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def backtrack(self, level: cython.int) -> cython.void:
        for m in range(self.size if self.matrices else 0):
            self.matrices[m].intact = min(self.matrices[m].intact, level)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self) -> cython.void:
        s = self.s
        end: i64 = s.stats.ticks + 16 * cython.cast(i64, s.options.reason_burst)
        # To rest now would be to give a solution up half way. The ticks are still charged, later.
        self.pace.essential = s.stats.conflicts - self.pace.first_conflict < DIVE_CONFLICTS
        for at in range(self.size):
            m: Matrix = self.matrices + at
            while m.reduced < m.height:
                if s.stats.ticks > end or should_stop(s):
                    self.pace.essential = False
                    return
                bring_in(s, m)
            if read_values(s, m) or m.intact != INT_MAX:
                free_the_basis(s, m)
                m.intact = INT_MAX
                for row in range(m.height):
                    if not m.rows[row].settled and not self.visit(m, row):
                        m.intact = s.level  # the rows after it are yet to be seen
                        return

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def visit(self, m: Matrix, number: cython.int) -> cython.bint:
        """False after a conflict."""
        s, row = self.s, m.rows + number
        is_free = has(m.free, row.basic)
        if is_free:
            if row.watch != row.basic and has(m.free, row.watch):
                return True
            if column := free_column(s, m, number):
                row.watch = column
                return True
        odd, basic = is_odd(m, number), m.columns + row.basic
        if odd and not is_free:
            fail(s, self.seat, m.first + number)
            return False
        if is_free and basic.lit and (odd or not basic.slack):
            lit: Lit = basic.lit ^ (basic.slack or not odd)
            if not imply(s, self.seat, lit, m.first + number):
                return False
        row.settled = s.level + 1
        return True

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def explain(self, lit: Lit, token: u32) -> cython.void:
        s, m = self.s, self.matrices
        while token >= cython.cast(u32, m.first + m.height):
            m += 1
        row: cython.int = token - m.first
        bits = bits_of(m, row)
        for at in range(m.words):
            word: u64 = bits[at]
            while word:
                column: cython.int = 64 * at + lowest_bit(word)
                if column and not (lit and column == m.rows[row].basic):
                    own = m.columns[column].lit
                    cite_literal(s, own ^ (s.values[own] < 0))
                word &= word - 1
        s.stats.ticks += 1 + (s.door.clause.size >> 1)
        if s.proof.on:
            append(self.pool, cython.address(self.log), m - self.matrices)
            for at in range(m.words, m.stride):
                append(self.pool, cython.address(self.log), bits[at])


def _plan_of(system: Sequence[Parity]) -> list[int]:
    """The height and the width; each column's literal, and whether it is slack; each row's columns."""
    numbers: dict[int, int] = {}
    columns = [0, False]
    rows: list[int] = []
    for unknowns, odd, guards, *_ in system:
        row = [0] * odd
        for unknown in unknowns:
            if unknown not in numbers:
                numbers[unknown] = len(columns) // 2
                columns += max(unknown, 0), False
            row.append(numbers[unknown])
        for guard in guards:
            row.append(len(columns) // 2)
            columns += guard, True
        rows += len(row), *row
    return [len(system), len(columns) // 2, *columns[2:], *rows]
