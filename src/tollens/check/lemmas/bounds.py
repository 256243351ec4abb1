# cython: infer_types=True, boundscheck=False, wraparound=False
"""Replays the linear reasoner's log, whose records `cnf/linear_log.pxd` describes.

A lemma holds if, with its literals false, its steps lead to a row that fails or to bounds that cross. A step
holds if its row fails once the step's bound is denied. Every product and sum is checked for overflow.
"""

from array import array
from math import isqrt
from typing import Any

import cython
from cython.cimports.libc.stdlib import free, realloc
from cython.cimports.tollens.check.lemmas.bounds import Entry
from cython.cimports.tollens.check.vectors import Longs, push_long
from cython.cimports.tollens.cnf.linear_log import MOST_MAGNITUDE, Record, i64

from tollens.base.deep import breathe
from tollens.check.lemmas.derived_rows import rounding_cut, subtour_row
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
    arrays: list  # type: ignore[type-arg]  # by row, what its entry points to
    entries: cython.pointer[Entry]  # a row's words are its bound, then views and coefficients by turns
    lower_array: Any
    lower: cython.pointer[i64]  # by view
    views: i64
    undo: Longs  # views and their old bounds, by turns
    root: cython.int  # the variable that stands for the literals behind the lasting bounds
    crossed: cython.bint
    words: cython.pointer[i64]
    left: i64

    def __init__(self, variables: int, lemmas: Cnf) -> None:
        self.lemmas, self.variables = iter(lemmas), variables
        self.meanings, self.defined, self.arrays = {}, set(), []
        self.lower_array = array("q")

    def __dealloc__(self) -> None:
        free(self.entries)
        free(self.undo.items)

    def run(self, records: Any, given: cython.bint) -> None:
        """Columns and constraints may only be `given`."""
        self.words, self.left = _address(records), len(records)
        while self.left:
            kind = self.take()
            if kind == Record.LEMMA:
                self.check_lemma()
            elif kind == Record.FACT:
                row, view = self.take(), self.take()
                self.step(row, view, self.take())
            elif kind == Record.WINDOW:
                self.add_window()
            elif kind == Record.SUM:
                self.add_sum()
            elif kind == Record.CUT:
                self.add_cut()
            elif kind == Record.SUBTOUR:
                circuit = self.arrays[self.place(self.take(), Record.CIRCUIT)]
                self.add(Record.ROW, subtour_row(isqrt(len(circuit)), circuit, self.take_many(self.take())))
            elif kind == Record.ROOT:
                self.extend_root()
            elif kind == Record.RUNG:
                self.add_rung(given)
            elif given:
                self.take_given(kind)
            else:
                raise Rejection(f"the log has a record of kind {kind}")
            self.undo.size = 0

    @cython.cfunc
    def take_given(self, kind: i64) -> cython.void:
        first = self.take()
        if kind == Record.COLUMN:
            self.lower_array.extend([first, -self.take()])
            self.lower, self.views = _address(self.lower_array), len(self.lower_array)
        elif kind == Record.ROW or kind == Record.IDLE_ROW:
            self.add(Record.ROW, [first, *self.take_many(2 * self.take())])
        elif kind == Record.RESOURCE:
            self.add(kind, self.take_many(3 + 6 * first)[1:])
        elif kind == Record.CIRCUIT:
            self.add(kind, self.take_many(first * first))
        else:  # a hint
            self.take()

    @cython.cfunc
    def take_many(self, count: i64) -> Any:
        return [self.take() for _ in range(count)]

    @cython.cfunc
    def take(self) -> i64:
        if not self.left:
            raise Rejection("the log is cut short")
        self.left -= 1
        word = self.words[0]
        self.words += 1
        return word

    @cython.cfunc
    def add(self, kind: i64, words: Any) -> cython.pointer[Entry]:
        count: i64 = len(self.arrays)
        if not count & (count + 1):
            larger = realloc(self.entries, 2 * (count + 1) * cython.sizeof(Entry))
            if not larger:
                raise MemoryError
            self.entries = cython.cast(cython.pointer[Entry], larger)
        kept = words if isinstance(words, array) else array("q", words)
        self.arrays.append(kept)
        self.entries[count] = Entry(kind, _address(kept), len(kept), 0, 0)
        return self.entries + count

    @cython.cfunc
    def place(self, number: i64, kind: i64) -> i64:
        if not 0 < number <= len(self.arrays) or self.entries[number - 1].kind != kind:
            raise Rejection(f"there is no row {number} of kind {kind}")
        return number - 1

    @cython.cfunc
    def add_window(self) -> cython.void:
        window = self.add(Record.WINDOW, self.arrays[self.place(self.take(), Record.RESOURCE)])
        window.start = self.take()
        window.end = self.take()
        if not -MOST_MAGNITUDE < window.start < window.end < MOST_MAGNITUDE:
            raise Rejection("a window is empty, or out of range")

    @cython.cfunc
    def add_cut(self) -> cython.void:
        divisor, scale = self.take_many(2)
        pairs = self.take_many(2 * self.take())
        rows = [
            (self.arrays[self.place(pairs[at], Record.ROW)], pairs[at + 1]) for at in range(0, len(pairs), 2)
        ]
        pairs = self.take_many(2 * self.take())
        shifts = dict(zip(pairs[::2], pairs[1::2], strict=True))
        for view, bound in shifts.items():
            if not 0 <= view < self.views or (bound > self.lower[view] and not self.crossed):
                raise Rejection(f"a cut takes view {view} to be at least {bound}")
        self.add(Record.ROW, rounding_cut(rows, shifts, divisor, scale))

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
            row = self.entries + self.place(self.take(), Record.ROW)
            words, multiplier = row.words, self.take()
            if multiplier <= 0:
                raise Rejection("a row is multiplied by a number that is not positive")
            total[last] = _plus_times(total[last], multiplier, words[0])
            for at in range(1, row.size, 2):
                factor: i64 = -multiplier if words[at] & 1 else multiplier
                total[words[at] >> 1] = _plus_times(total[words[at] >> 1], factor, words[at + 1])
        result = array("q", bytes(8 * (1 + 2 * last)))
        words, size = _address(result), 1
        words[0] = total[last]
        for column in range(last):
            if total[column]:
                sign: i64 = -1 if total[column] < 0 else 1
                words[size], words[size + 1] = 2 * column + (sign < 0), _plus_times(0, sign, total[column])
                size += 2
        self.add(Record.ROW, result[:size])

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
        for at in range(self.undo.size - 2, -1, -2):
            self.lower[self.undo.items[at]] = self.undo.items[at + 1]
        breathe()

    @cython.cfunc
    def deny(self, literals: Any) -> cython.void:
        for literal in literals:
            for view, bound in self.meanings.get(-literal, ()):
                self.tighten(view, bound)

    @cython.cfunc
    def tighten(self, view: i64, bound: i64) -> cython.void:
        if bound > self.lower[view] and not self.crossed:
            push_long(cython.address(self.undo), view)
            push_long(cython.address(self.undo), self.lower[view])
            self.lower[view] = bound
            self.crossed = bound > -self.lower[view ^ 1]

    @cython.cfunc
    def step(self, number: i64, view: i64, bound: i64) -> cython.void:
        if not -1 <= view < self.views or not -MOST_MAGNITUDE <= bound <= MOST_MAGNITUDE:
            raise Rejection(f"there is no view {view} with a bound {bound}")
        if self.crossed or (view >= 0 and bound <= self.lower[view]):
            return
        is_window: cython.bint = (
            0 < number <= len(self.arrays) and self.entries[number - 1].kind == Record.WINDOW
        )
        row = self.entries + self.place(number, Record.WINDOW if is_window else Record.ROW)
        opposite: i64 = self.lower[view ^ 1] if view >= 0 else 0
        if view >= 0:
            self.lower[view ^ 1] = max(opposite, 1 - bound)
        if not (self.is_overloaded(row) if is_window else self.fails(row)):
            raise Rejection(f"row {number} does not give view {view} the bound {bound}")
        if view < 0:
            self.crossed = True
        else:
            self.lower[view ^ 1] = opposite
            self.tighten(view, bound)

    @cython.cfunc
    def fails(self, row: cython.pointer[Entry]) -> cython.bint:
        least: i64 = 0
        for at in range(1, row.size, 2):
            least = _plus_times(least, row.words[at + 1], self.lower[row.words[at]])
        return least > row.words[0]

    @cython.cfunc
    def is_overloaded(self, window: cython.pointer[Entry]) -> cython.bint:
        """By all the work that must be done in it, or by those who run throughout and one who runs at all."""
        words, width = window.words, window.end - window.start
        capacity: i64 = words[1] - self.lower[words[0] ^ 1]
        work: i64 = 0
        throughout: i64 = 0
        one_more: i64 = 0
        for at in range(2, window.size, 6):
            earliest: i64 = self.lower[words[at]] + words[at + 1]
            latest: i64 = words[at + 1] - self.lower[words[at] ^ 1]
            duration: i64 = self.lower[words[at + 2]] + words[at + 3]
            need: i64 = self.lower[words[at + 4]] + words[at + 5]
            inside: i64 = min(width, duration, earliest + duration - window.start, window.end - latest)
            if inside > 0:
                work = _plus_times(work, need, inside)
                throughout += need if inside == width else 0
                one_more = one_more if inside == width else max(one_more, need)
        return throughout + one_more > capacity or work > _plus_times(0, capacity, width)


@cython.cfunc
@cython.inline
@cython.overflowcheck(True)
def _plus_times(total: i64, a: i64, b: i64) -> i64:
    return total + a * b


@cython.cfunc
def _address(words: Any) -> cython.pointer[i64]:
    address: cython.size_t = words.buffer_info()[0]
    return cython.cast(cython.pointer[i64], address)
