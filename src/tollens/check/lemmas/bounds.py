# cython: infer_types=True, boundscheck=False, wraparound=False
"""Replays the linear reasoner's log, whose records `cnf/linear_log.pxd` describes.

A lemma holds if, with its literals false, its steps lead to a row that fails or to bounds that cross. A step
holds if its row fails once the step's bound is denied. Every product and sum is checked for overflow.
"""

from array import array
from typing import Any

import cython
from cython.cimports.tollens.cnf.linear_log import Record, i64

from tollens.base.deep import breathe
from tollens.check.verdict import Rejection
from tollens.cnf.formula import Cnf
from tollens.cnf.linear import LinearSystem
from tollens.cnf.linear_log import Records


def check_bounds(variables: int, system: LinearSystem, lemmas: Cnf, log: Any) -> None:
    """Literals above `variables` are the reasoner's own, and must be defined in the log."""
    replay = _Replay(variables, lemmas)
    try:
        replay.run(Records(system).fresh(), True)
        replay.run(log, False)
    except OverflowError:
        raise Rejection("a sum does not fit 64 bits") from None
    if next(replay.lemmas, None) is not None:
        raise Rejection("a lemma on bounds has no evidence")


@cython.final
@cython.cclass
class _Replay:
    lemmas: Any
    variables: cython.int
    meanings: dict  # type: ignore[type-arg]  # by literal: pairs of a view and the bound that it gives
    defined: set  # type: ignore[type-arg]
    rows: list  # type: ignore[type-arg]  # each an array: the bound, then views and coefficients by turns
    lower_array: Any
    lower: cython.pointer[i64]  # by view
    views: i64
    undo: list  # type: ignore[type-arg]
    root: cython.int  # the variable that stands for the literals behind the lasting bounds
    crossed: cython.bint
    words: cython.pointer[i64]
    left: i64

    def __init__(self, variables: int, lemmas: Cnf) -> None:
        self.lemmas, self.variables = iter(lemmas), variables
        self.meanings, self.defined, self.rows, self.undo = {}, set(), [], []
        self.lower_array = array("q")

    def run(self, records: Any, given: cython.bint) -> None:
        """Columns and rows may only be `given`."""
        self.words, self.left = _address(records), len(records)
        while self.left:
            kind = self.take()
            if kind == Record.LEMMA:
                self.check_lemma()
            elif kind == Record.FACT:
                row, view = self.take(), self.take()
                self.step(row, view, self.take())
            elif kind == Record.SUM:
                self.add_sum()
            elif kind == Record.ROOT:
                self.extend_root()
            elif kind == Record.RUNG:
                self.add_rung(given)
            elif kind == Record.COLUMN and given:
                self.lower_array.extend([self.take(), -self.take()])
                self.lower, self.views = _address(self.lower_array), len(self.lower_array)
            elif kind == Record.ROW and given:
                bound, size = self.take(), self.take()
                self.rows.append(array("q", [bound, *[self.take() for _ in range(2 * size)]]))
            elif kind == Record.OPPOSITE:
                self.take(), self.take()
            else:
                raise Rejection(f"the log has a record of kind {kind}")
            self.undo.clear()

    @cython.cfunc
    def take(self) -> i64:
        if not self.left:
            raise Rejection("the log is cut short")
        self.left -= 1
        word = self.words[0]
        self.words += 1
        return word

    @cython.cfunc
    def row(self, number: i64) -> Any:
        if not 0 < number <= len(self.rows):
            raise Rejection(f"there is no row {number}")
        return self.rows[number - 1]

    @cython.cfunc
    def define(self, variable: Any) -> cython.void:
        if variable <= self.variables or variable in self.defined:
            raise Rejection(f"variable {variable} already has a meaning")
        self.defined.add(variable)

    @cython.cfunc
    def add_rung(self, given: cython.bint) -> cython.void:
        view, bound, literal = self.take(), cython.cast(object, self.take()), self.take()
        if not 0 <= view < self.views:
            raise Rejection(f"there is no view {view}")
        if not given:
            self.define(abs(literal))
        self.meanings.setdefault(literal, []).append((view, bound))
        self.meanings.setdefault(-literal, []).append((view ^ 1, 1 - bound))

    @cython.cfunc
    def add_sum(self) -> cython.void:
        totals = array("q", bytes(4 * self.views + 8))  # by column, and last the bound
        total = _address(totals)
        last: i64 = self.views >> 1
        for _ in range(self.take()):
            row, multiplier = self.row(self.take()), self.take()
            if multiplier <= 0:
                raise Rejection("a row is multiplied by a number that is not positive")
            words = _address(row)
            total[last] = _plus_times(total[last], multiplier, words[0])
            for at in range(1, len(row), 2):
                factor: i64 = -multiplier if words[at] & 1 else multiplier
                total[words[at] >> 1] = _plus_times(total[words[at] >> 1], factor, words[at + 1])
        result = [total[last]]
        for column in range(last):
            if total[column]:
                result += 2 * column + (total[column] < 0), abs(cython.cast(object, total[column]))
        self.rows.append(array("q", result))

    @cython.cfunc
    def next_lemma(self) -> Any:
        lemma = next(self.lemmas, None)
        if lemma is None or (self.root and -self.root not in lemma):
            raise Rejection(f"the lemma {lemma} does not name the premise of the lasting bounds")
        return lemma

    @cython.cfunc
    def extend_root(self) -> cython.void:
        lemma = self.next_lemma()
        self.define(lemma[0] if lemma else 0)
        if any([abs(each) > self.variables and abs(each) not in self.defined for each in lemma]):  # noqa: C419
            raise Rejection(f"the definition {lemma} uses a variable that has none")
        self.root = lemma[0]
        self.deny(lemma[1:])

    @cython.cfunc
    def check_lemma(self) -> cython.void:
        lemma, crossed = self.next_lemma(), self.crossed
        size = self.take()
        if not 0 <= size <= self.left // 3:
            raise Rejection("the log is cut short")
        self.deny(lemma)
        for at in range(3 * size - 3, -1, -3):
            self.step(self.words[at], self.words[at + 1], self.words[at + 2])
        if not self.crossed:
            raise Rejection(f"the steps for the lemma {lemma} lead to no conflict")
        self.words, self.left, self.crossed = self.words + 3 * size, self.left - 3 * size, crossed
        for view, bound in reversed(self.undo):
            self.lower[view] = bound
        breathe()

    @cython.cfunc
    def deny(self, literals: Any) -> cython.void:
        for literal in literals:
            for view, bound in self.meanings.get(-literal, ()):
                self.tighten(view, bound)

    @cython.cfunc
    def tighten(self, view: i64, bound: i64) -> cython.void:
        if bound > self.lower[view] and not self.crossed:
            self.undo.append((view, self.lower[view]))
            self.lower[view] = bound
            self.crossed = bound > -self.lower[view ^ 1]

    @cython.cfunc
    def step(self, number: i64, view: i64, bound: i64) -> cython.void:
        row = self.row(number)
        if not -1 <= view < self.views:
            raise Rejection(f"there is no view {view}")
        if self.crossed or (view >= 0 and bound <= self.lower[view]):
            return
        words = _address(row)
        least: i64 = 0
        for at in range(1, len(row), 2):
            low: i64 = self.lower[words[at]]
            least = _plus_times(least, words[at + 1], max(low, 1 - bound) if words[at] ^ 1 == view else low)
        if least <= words[0]:
            raise Rejection(f"row {number} does not give view {view} the bound {bound}")
        if view < 0:
            self.crossed = True
        else:
            self.tighten(view, bound)


@cython.cfunc
@cython.inline
@cython.overflowcheck(True)
def _plus_times(total: i64, a: i64, b: i64) -> i64:
    return total + a * b


@cython.cfunc
def _address(words: Any) -> cython.pointer[i64]:
    address: cython.size_t = words.buffer_info()[0]
    return cython.cast(cython.pointer[i64], address)
