# cython: nonecheck=True
"""Connectives, arithmetic and comparisons."""

from collections.abc import Sequence
from typing import Any

import cython

from tollens.base.errors import TollensError
from tollens.check.meaning.orders import Orders

if not cython.compiled:
    from tollens.check.meaning.nodes import Frame, Node
    from tollens.check.meaning.values import (
        BOOL,
        LIST,
        RANGE,
        SYMBOL,
        Pile,
        Value,
        collection,
        listed,
        might_be,
        natural,
        numeric,
        packed,
        part_of,
        pile,
        slots,
        some_of,
        truth,
        wrapped,
    )

    AND, OR, XOR = range(3)
    ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, POWER, LEFT, RIGHT = range(8)
    EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST, IN, NOT_IN = range(8)

CODES = {
    "and": AND, "or": OR, "xor": XOR,
    "+": ADD, "-": SUBTRACT, "*": MULTIPLY, "//": DIVIDE, "%": REMAINDER, "**": POWER,
    "<<": LEFT, ">>": RIGHT, "in": IN, "not in": NOT_IN,
    "=": EQUAL, "!=": UNEQUAL, "<": LESS, "<=": AT_MOST, ">": GREATER, ">=": AT_LEAST,
}  # fmt: skip


@cython.cclass
class Unary(Node):
    operand: Node

    def __init__(self, operand: Node) -> None:
        self.operand = operand


@cython.cclass
class Not(Unary):
    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        operand = self.operand.value(frame)
        if operand.width:
            return numeric(~operand.number, operand.width, operand.varies, operand.defined)
        return truth(not operand.is_true(), operand.varies)


@cython.cclass
class Negate(Unary):
    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        operand = self.operand.value(frame)
        return numeric(-operand.number, operand.width, operand.varies, operand.defined)


@cython.cclass
class Chain(Node):
    """`codes[i]` stands between `operands[i]` and the operand after it."""

    codes: bytes
    operands: list[Node]

    def __init__(self, operators: Sequence[str], operands: list[Node]) -> None:
        self.codes = bytes([CODES[operator] for operator in operators])
        self.operands = operands


@cython.cclass
class Junction(Chain):
    """`and`, `or` or `xor`: of Booleans, or bit by bit if there is a bit-vector."""

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        code: cython.int = self.codes[0]
        seen = pile(True)
        settled: Value | None = None  # by a literal 0 or 1, unless a bit-vector turns up
        for node in self.operands:
            try:
                operand = node.value(frame)
            except (TypeError, ValueError, TollensError):
                if settled is None or seen.width:
                    raise
                break  # operands after a deciding constant may be ill-typed
            seen.add(operand)
            if settled is None and code != XOR and not seen.width and operand.is_true() == (code == OR):
                settled = truth(code == OR, seen.varies)
                if operand.kind == BOOL:
                    break
        if seen.width:
            return _bitwise(code, seen)
        if settled is not None:
            return settled
        if code == XOR:
            return truth(sum([operand.is_true() for operand in seen.values]) % 2 == 1, seen.varies)
        return truth(code == AND, seen.varies)


@cython.cfunc
def _bitwise(code: cython.int, operands: Pile) -> Value:
    bits: Any = -1 if code == AND else 0
    for operand in operands.values:
        number = operand.number
        bits = bits & number if code == AND else bits | number if code == OR else bits ^ number
    return numeric(bits, operands.width, operands.varies, operands.defined)


@cython.cclass
class Implies(Chain):
    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        varies: cython.bint = False
        place: cython.Py_ssize_t
        for place in range(len(self.operands) - 1):
            premise = self.operands[place].value(frame)
            varies |= premise.varies
            if not premise.is_true():
                return truth(True, varies)
        conclusion = self.operands[-1].value(frame)
        return truth(conclusion.is_true(), varies or conclusion.varies)


@cython.cclass
class Iff(Chain):
    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        result = truth(True, False)
        for node in self.operands:
            operand = node.value(frame)
            result = truth(result.is_true() == operand.is_true(), result.varies or operand.varies)
        return result


@cython.cclass
class Arithmetic(Chain):
    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        result = self.operands[0].value(frame)
        place: cython.Py_ssize_t
        for place in range(1, len(self.operands)):
            result = _calculate(self.codes[place - 1], result, self.operands[place].value(frame))
        return result


@cython.cfunc
def _calculate(code: cython.int, left: Value, right: Value) -> Value:
    if left.small >= 0 and right.small >= 0:  # neither the sum nor the product of two can overflow
        if code == ADD:
            return natural(left.small + right.small)
        if code == MULTIPLY:
            return natural(left.small * right.small)
    if code == ADD and not left.is_scalar():
        return _join(left, right)
    varies: cython.bint = left.varies or right.varies
    width: cython.Py_ssize_t = left.width if code in (POWER, LEFT, RIGHT) else max(left.width, right.width)
    a = wrapped(left.number, width)
    b = right.number if code in (POWER, LEFT, RIGHT) else wrapped(right.number, width)
    impossible: cython.bint = (
        b == 0 if code in (DIVIDE, REMAINDER) else code in (POWER, LEFT, RIGHT) and b < 0
    )
    if impossible or not (left.defined and right.defined):
        return numeric(0, width, True, False)
    if code == ADD:
        result = a + b
    elif code == SUBTRACT:
        result = a - b
    elif code == MULTIPLY:
        result = a * b
    elif code == DIVIDE:
        result = a // b
    elif code == REMAINDER:
        result = a % b
    elif code == POWER:
        result = pow(a, b, wrapped(-1, width) + 1) if width else a**b
    elif code == LEFT:
        result = 0 if width and b >= width else a << b
    else:
        result = a >> b
    return numeric(result, width, varies, True)


@cython.cfunc
def _join(left: Value, right: Value) -> Value:
    items = slots(left) + slots(right)
    if not left.ragged and not right.ragged:
        return part_of(collection(LIST, items, None), [left, right])
    return part_of(some_of(items, _presence(left) + _presence(right), True), [left, right])


@cython.cfunc
def _presence(row: Value) -> list[bool]:
    return row.present if row.ragged else [True] * row.size()


@cython.cclass
class Compare(Chain):
    orders: Any

    def __init__(self, operators: Sequence[str], operands: list[Node], orders: Orders) -> None:
        Chain.__init__(self, operators, operands)
        self.orders = orders

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        varies: cython.bint = False
        left = self.operands[0].value(frame)
        place: cython.Py_ssize_t
        for place in range(1, len(self.operands)):
            right = self.operands[place].value(frame)
            code: cython.int = self.codes[place - 1]
            link = _relation(code, left, right, self.orders)
            varies |= link.varies
            if not link.is_true():
                return truth(False, varies)
            left = right
        return truth(True, varies)


def are_equal(left: Value, right: Value) -> Value:
    return _relation(EQUAL, left, right, None)


def ordering(left: Value, right: Value, orders: Orders) -> int:
    return _order(left, right, 0, orders)


@cython.cfunc
def _relation(code: cython.int, left: Value, right: Value, orders: Any) -> Value:
    if code in (IN, NOT_IN):
        return _membership(code, left, right)
    varies: cython.bint = left.varies or right.varies
    defined: cython.bint = left.defined and right.defined
    if not left.is_scalar():
        both = pile(True)
        both.add(left)
        both.add(right)
        varies, defined = both.varies, both.defined
    if not defined:
        return truth(False, True)
    order = _order(left, right, 0, None if code in (EQUAL, UNEQUAL) else orders)
    if code in (EQUAL, UNEQUAL):
        return truth((order == 0) == (code == EQUAL), varies)
    if code in (LESS, AT_LEAST):
        return truth((order < 0) == (code == LESS), varies)
    return truth((order > 0) == (code == GREATER), varies)


@cython.cfunc
@cython.exceptval(-2)
def _order(left: Value, right: Value, width: cython.Py_ssize_t, orders: Any) -> cython.int:
    """-1, 0 or 1; without `orders`, only whether it is 0 counts. Lists go by their first difference."""
    if left.is_scalar():
        width = max(left.width, right.width, width)
        a, b = wrapped(left.number, width), wrapped(right.number, width)
        if a == b or orders is None:
            return 0 if a == b else 1
        if left.kind == SYMBOL:
            return -1 if orders.precedes(a, b, (might_be(left), might_be(right))) else 1
        return -1 if a < b else 1
    left, right = packed(left), packed(right)
    for mine, theirs in zip(left.elements(), right.matching(left), strict=False):
        if order := _order(mine, theirs, width, orders):
            return order
    return 0 if left.size() == right.size() else -1 if left.size() < right.size() else 1


@cython.cfunc
def _membership(code: cython.int, item: Value, among: Value) -> Value:
    found: cython.bint = False
    among, both = listed(among), pile(True)
    both.add(item)
    both.varies |= among.varies
    both.defined &= among.defined
    if among.kind == RANGE:
        found = item.defined and among.number <= item.number <= among.last
    else:
        both.add(among)
        width: cython.Py_ssize_t = both.width if item.is_scalar() else 0  # one width for the whole mix
        for member in among.members():
            found = found or _order(item, member, width, None) == 0
    return truth(both.defined and found == (code == IN), both.varies)
