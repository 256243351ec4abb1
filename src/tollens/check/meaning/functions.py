# cython: nonecheck=True
"""The built-in functions. Quantifiers are `all` and `any` over a loop."""

import re
from collections.abc import Callable
from math import prod

import cython

from tollens.check.meaning import lists
from tollens.check.meaning.global_constraints import GLOBAL_CONSTRAINTS
from tollens.check.meaning.nodes import Comprehension, Constant
from tollens.check.meaning.operators import Compare, ordering
from tollens.check.meaning.orders import Orders

if not cython.compiled:
    from tollens.check.meaning.nodes import Frame, Loop, Node
    from tollens.check.meaning.values import (
        SYMBOL,
        Pile,
        Value,
        blank,
        blend,
        characters,
        interval,
        numeric,
        packed,
        part_of,
        pile,
        some_of,
        truth,
        wrapped,
    )


@cython.cclass
class Aggregate(Node):
    """A function of all the scalars in its arguments, or in its one argument at each turn of a loop."""

    arguments: list[Node]
    loop: Loop | None
    orders: Orders

    def __init__(self, arguments: list[Node], orders: Orders, loop: Loop | None = None) -> None:
        self.arguments, self.orders, self.loop = arguments, orders, loop

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        terms = pile(True)
        if self.loop is not None:
            self.loop.gather(frame, self.arguments[0], terms)
        else:
            for argument in self.arguments:
                terms.add(argument.value(frame))
        return self.combine(terms)

    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        raise NotImplementedError


@cython.cclass
class All(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        for term in terms.values:
            if term.number != (wrapped(-1, term.width) if term.width else 1):
                return truth(False, terms.varies)
        return truth(terms.defined, terms.varies)


@cython.cclass
class Any(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        for term in terms.values:
            if term.number:
                return truth(terms.defined, terms.varies)
        return truth(False, terms.varies)


@cython.cclass
class Count(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        total: cython.Py_ssize_t = 0
        for term in terms.values:
            total += term.number.bit_count() if term.width else term.number
        return numeric(total, 0, terms.varies, terms.defined)


@cython.cclass
class Sum(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        return numeric(sum(_numbers(terms)), terms.width, terms.varies, terms.defined)


@cython.cclass
class Product(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        return numeric(prod(_numbers(terms)), terms.width, terms.varies, terms.defined)


@cython.cfunc
def _extreme(terms: Pile, sign: cython.int, orders: Orders) -> Value:
    """Undefined if a `where` has left no term."""
    everything: list[Value] = terms.values + (terms.candidates or [])
    defined: cython.bint = terms.defined and bool(terms.values)
    if not everything or everything[0].kind != SYMBOL:
        best = (max if sign > 0 else min)(_numbers(terms), default=0)
        return numeric(best, terms.width, terms.varies, defined)
    anyone = everything[0]
    for term in everything:
        anyone = blend(anyone, term)
    if not defined:
        return blank(anyone)
    winner = terms.values[0]
    for term in terms.values:
        if ordering(blend(term, anyone), winner, orders) == sign:
            winner = term
    return blend(winner, anyone) if terms.varies else winner


@cython.cclass
class Min(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        return _extreme(terms, -1, self.orders)


@cython.cclass
class Max(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        return _extreme(terms, 1, self.orders)


@cython.cclass
class Distinct(Aggregate):
    @cython.cfunc
    def combine(self, terms: Pile) -> Value:
        return truth(terms.defined and len(set(_numbers(terms))) == len(terms.values), terms.varies)


@cython.cfunc
def _numbers(terms: Pile) -> list[int]:
    return [wrapped(term.number, terms.width) for term in terms.values]


@cython.cclass
class Apply(Node):
    function: Callable[..., Value]
    arguments: list[Node]

    def __init__(self, function: Callable[..., Value], arguments: list[Node]) -> None:
        self.function, self.arguments = function, arguments

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        return self.function(*[argument.value(frame) for argument in self.arguments])


def absolute(value: Value) -> Value:
    return numeric(abs(value.number), value.width, value.varies, value.defined)


def length(value: Value) -> Value:
    if value.kind == SYMBOL:
        return numeric(len(value.number), 0, value.varies, value.defined)
    return numeric(value.size(), 0, value.ragged, value.defined or not value.ragged)


def indices(value: Value) -> Value:
    row = packed(characters(value) if value.kind == SYMBOL else value)
    if not row.ragged:
        return row.index_set()
    return part_of(some_of(interval(1, len(row.candidates)).elements(), row.present, False), [row])


def bits(value: Value, width: Value) -> Value:
    return numeric(value.number, width.number, value.varies, value.defined)


def unsigned(value: Value) -> Value:
    if value.kind == SYMBOL:
        is_numeral = bool(re.fullmatch(r"[+-]?\d{1,4000}", value.number, re.ASCII))
        return numeric(int(value.number) if is_numeral else 0, 0, value.varies, value.defined and is_numeral)
    return numeric(value.number, 0, value.varies, value.defined)


def signed(word: Value) -> Value:
    negative = word.number >> (word.width - 1)
    return numeric(word.number - (negative << word.width), 0, word.varies, word.defined)


def concat(high: Value, *rest: Value) -> Value:
    low: Value
    for low in rest:
        number = high.number << low.width | low.number
        high = numeric(
            number, high.width + low.width, high.varies or low.varies, high.defined and low.defined
        )
    return high


def rotate_left(word: Value, amount: Value) -> Value:
    places = amount.number % word.width
    number = word.number << places | word.number >> (word.width - places)
    return numeric(number, word.width, word.varies or amount.varies, word.defined and amount.defined)


def rotate_right(word: Value, amount: Value) -> Value:
    return rotate_left(word, numeric(-amount.number, 0, amount.varies, amount.defined))


def arithmetic_shift(word: Value, amount: Value) -> Value:
    if amount.number < 0 or not amount.defined:
        return numeric(0, word.width, True, False)
    extended: Value = signed(word)
    return numeric(extended.number >> amount.number, word.width, word.varies or amount.varies, word.defined)


@cython.cclass
class Increasing(Aggregate):
    """A chain of `<=`. Its items are not flattened, as rows have an order too."""

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        source: Node = self.arguments[0] if self.loop is None else Comprehension(self.loop, self.arguments[0])
        line, inputs = source.value(frame), pile(True)
        inputs.add(line)
        items: list[Node] = [Constant(item) for item in line.elements()]
        if not items or not inputs.defined:
            return truth(inputs.defined, inputs.varies)
        chain: Node = Compare(["<="] * (len(items) - 1), items, self.orders)
        return truth(chain.value(frame).is_true(), inputs.varies)


AGGREGATES = {
    "all": All,
    "any": Any,
    "count": Count,
    "sum": Sum,
    "product": Product,
    "min": Min,
    "max": Max,
    "distinct": Distinct,
    "increasing": Increasing,
}
FUNCTIONS: dict[str, Callable[..., Value]] = {
    "abs": absolute, "len": length, "indices": indices, "bits": bits, "int": unsigned, "signed": signed,
    "concat": concat, "rotl": rotate_left, "rotr": rotate_right, "ashr": arithmetic_shift,
    "zip": lists.zipped, "enumerate": lists.enumerated, "reversed": lists.backwards, "sorted": lists.in_order,
    "position": lists.position, **GLOBAL_CONSTRAINTS,
}  # fmt: skip
