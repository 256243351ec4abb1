# cython: infer_types=True, cdivision=True
"""Bound propagation on a linear system, as the door sees it."""

from array import array
from typing import Any

import cython
from cython.cimports.libc.limits import LLONG_MAX, LLONG_MIN
from cython.cimports.tollens.cnf.linear_log import Record
from cython.cimports.tollens.engine.core.state import Lit, i64, u32
from cython.cimports.tollens.engine.reasoners.linear.bounds import (
    add_column,
    add_rung,
    imply_rungs,
    open_frame,
    read_trail,
    undo_above,
)
from cython.cimports.tollens.engine.reasoners.linear.explanation import explain_token
from cython.cimports.tollens.engine.reasoners.linear.rows import keep_row, new_row, propagate_rows
from cython.cimports.tollens.engine.reasoners.linear.state import Term
from cython.cimports.tollens.engine.reasoners.reasoner import Reasoner

from tollens.cnf.linear import LinearSystem
from tollens.cnf.linear_log import Records


class LinearReasoner(Reasoner):
    def __init__(self, system: LinearSystem) -> None:
        self._records = Records(system)
        self.update()

    def update(self) -> None:
        """Take what the system has gained. `Engine.consult` must follow."""
        unread = array("q") if not self.words_size else self._words
        self._words = unread + self._records.fresh()
        address: cython.size_t = self._words.buffer_info()[0]
        self.words, self.words_size = cython.cast(cython.pointer[i64], address), len(self._words)

    def evidence(self) -> Any:
        return array("q", cython.cast(cython.p_char, self.l.log.data)[: 8 * self.l.log.size])

    def prepare(self) -> None:
        l = self.l
        l.s, l.pool, l.seat = self.s, self.pool, self.seat
        undo_above(l, 0)
        words, end = self.words, self.words + self.words_size
        while words < end:
            words = self.read_record(words)
        self.words_size = 0

    def read_record(self, words: cython.pointer[i64]) -> cython.pointer[i64]:
        """Gives the start of the next."""
        l = self.l
        if words[0] == Record.COLUMN:
            add_column(l, words[1], words[2])
            return words + 3
        if words[0] == Record.RUNG:
            add_rung(l, words[1], words[2], self.observe(words[3]))
            self.has_new_rungs, l.read = True, 0
            return words + 4
        if words[0] == Record.OPPOSITE:
            one, other = l.rows[words[1] - 1], l.rows[words[2] - 1]
            one.opposite, other.opposite = other, one
            return words + 3
        row = new_row(l, words[2], words[1], 0)
        for i in range(row.size):
            row.terms[i] = Term(words[4 + 2 * i], words[3 + 2 * i])
        l.numbered += 1
        row.number = l.numbered
        keep_row(l, row)
        return words + 3 + 2 * row.size

    def propagate(self) -> None:
        self.catch_up()

    def catch_up(self) -> cython.bint:
        """True if the bounds now follow the trail, and the engine has nothing new to propagate."""
        s, l = self.s, self.l
        open_frame(l)
        if not read_trail(l):
            return False
        if self.has_new_rungs:
            self.has_new_rungs = s.level > 0
            for view in range(0 if s.level else l.views_size):
                if not imply_rungs(l, view, LLONG_MIN):
                    return False
        # Bounds can creep, as in x < y < x. Unless it must, it does not follow them to the end.
        limit: i64 = LLONG_MAX if self.pace.essential else s.stats.ticks + 20 * l.rows_size + 1000
        return propagate_rows(l, limit) and s.propagated == s.trail_size

    def explain(self, lit: Lit, token: u32) -> None:
        explain_token(self.l, lit, token)

    def backtrack(self, level: cython.int) -> None:
        undo_above(self.l, level)
