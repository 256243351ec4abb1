# cython: infer_types=True, cdivision=True
"""Bound propagation on a linear system, as the door sees it."""

from array import array
from typing import Any

import cython
from cython.cimports.libc.limits import LLONG_MAX, LLONG_MIN
from cython.cimports.libc.string import memset
from cython.cimports.tollens.cnf.linear_log import MOST_MAGNITUDE, Record
from cython.cimports.tollens.engine.core.state import Lit, i64, u32
from cython.cimports.tollens.engine.reasoners.linear.bounds import (
    imply_rungs,
    open_frame,
    read_trail,
    undo_above,
)
from cython.cimports.tollens.engine.reasoners.linear.completion import (
    Guide,
    guided_decision,
    is_complete,
    value_of,
)
from cython.cimports.tollens.engine.reasoners.linear.explanation import explain_token
from cython.cimports.tollens.engine.reasoners.linear.loading import read_record
from cython.cimports.tollens.engine.reasoners.linear.propagation import propagate_all
from cython.cimports.tollens.engine.reasoners.reasoner import Reasoner

from tollens.cnf.linear import LinearSystem
from tollens.cnf.linear_log import Records


class LinearReasoner(Reasoner):
    def __init__(self, system: LinearSystem, essential: bool = False) -> None:
        """It is `essential` if some rows have no clauses. Every row must then fit."""
        self._records = Records(system)
        self.pace.essential, self.l.grain = essential, min(system.grain, MOST_MAGNITUDE)
        self.update()

    @property
    def all_fit(self) -> bool:
        return self._records.all_fit

    def values(self) -> Any:
        """Of the columns, just after a search has found a solution."""
        return array("q", [value_of(self.l, 2 * column) for column in range(self.l.views_size >> 1)])

    def follow(self, variables: bytes, columns: Any) -> None:
        """From now on, decisions take these values of the variables and columns, if there are any."""
        self._forget_guide()
        values = array("q", columns)
        self._guide_arrays: object = variables, values  # kept alive for the guide's pointers
        self.guide.variables, self.guide.variables_size = variables, len(variables)
        self.guide.columns, self.guide.columns_size = _address(values), len(values)

    def be_greedy(self, literals: Any, earliest: Any) -> None:
        """From now on, decide these literals in order, and then fix these columns low, the lowest first."""
        self._forget_guide()
        self._guide_arrays = literals, earliest = array("q", literals), array("q", earliest)
        self.guide.literals, self.guide.literals_size = _address(literals), len(literals)
        self.guide.earliest, self.guide.earliest_size = _address(earliest), len(earliest)

    def _forget_guide(self) -> None:
        memset(cython.address(self.guide), 0, cython.sizeof(Guide))

    def least(self, column: cython.int) -> int:
        """Its lower bound in all solutions, as far as that is known."""
        return self.l.views[2 * column].root

    def update(self) -> None:
        """Take what the system has gained. `Engine.reconsult` must follow, as it must `add_rung`."""
        self._hand_over(self._records.fresh())

    def add_rung(self, column: int, bound: int, literal: int) -> None:
        """One that the system does not have, for this engine alone."""
        self._hand_over(array("q", [Record.RUNG, 2 * column, bound, literal]))

    def _hand_over(self, words: Any) -> None:
        if self.words_size:
            self._words.extend(words)
        else:
            self._words = words
        self.words, self.words_size = _address(self._words), len(self._words)

    def evidence(self) -> Any:
        return array("q", cython.cast(cython.p_char, self.l.log.data)[: 8 * self.l.log.size])

    def prepare(self) -> None:
        l = self.l
        l.s, l.pool, l.seat = self.s, self.pool, self.seat
        undo_above(l, 0)
        words, end = self.words, self.words + self.words_size
        while words < end:
            self.has_new_rungs |= words[0] == Record.RUNG
            words = read_record(l, words, self.observe(words[3]) if words[0] == Record.RUNG else 0)
        self.words_size = 0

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
        limit: i64 = LLONG_MAX if self.pace.essential else s.stats.ticks + 20 * l.rows_size + 1000
        return propagate_all(l, limit)

    def explain(self, lit: Lit, token: u32) -> None:
        explain_token(self.l, lit, token)

    def backtrack(self, level: cython.int) -> None:
        undo_above(self.l, level)
        self.guide.settled = 0

    def decision(self) -> Lit:
        return guided_decision(self.l, cython.address(self.guide))

    def accepts(self) -> cython.bint:
        return is_complete(self.l, cython.address(self.guide))


@cython.cfunc
def _address(words: Any) -> cython.pointer[i64]:
    address: cython.size_t = words.buffer_info()[0]
    return cython.cast(cython.pointer[i64], address)
