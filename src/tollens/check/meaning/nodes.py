# cython: nonecheck=True
"""Expressions with their names resolved: names, lists, `if`, loops and calls."""

from typing import Any

import cython

from tollens.base.deep import breathe
from tollens.base.errors import Span, TollensError
from tollens.base.limits import Limits
from tollens.check.meaning.orders import Orders

if not cython.compiled:
    from tollens.check.meaning.values import (
        LIST,
        RANGE,
        SMALL,
        SYMBOL,
        Pile,
        Value,
        blank,
        blend,
        characters,
        collection,
        from_data,
        interval,
        natural,
        numeric,
        pile,
        some_of,
    )

TICKS_A_BREATH = cython.declare(cython.uint, 1024)


class Run:
    """What all expressions share under one assignment."""

    def __init__(self, names: list[Any]) -> None:
        self.names = names  # the values of the top-level names
        self.results: dict[object, tuple[Value, list[Value]]] = {}  # of recursive calls
        self.calls = 0  # in progress
        self.ticks = 0

    def tick(self) -> cython.int:
        self.ticks += 1
        if self.ticks % TICKS_A_BREATH == 0:
            breathe()
        return 0


class Frame:
    """The loop variables, `let`s and parameters of one statement or one call."""

    def __init__(self, run: Run, size: int) -> None:
        self.run = run
        self.slots: list[Any] = [None] * size


@cython.trashcan(True)  # or freeing a deep tree would overflow the stack
@cython.cclass
class Node:
    def value(self, frame: Frame) -> Value:
        raise NotImplementedError

    def evaluate(self, frame: Frame) -> Value:
        """`value`, for callers that are not compiled."""
        return self.value(frame)


@cython.cclass
class Constant(Node):
    constant: Value

    def __init__(self, constant: Value) -> None:
        self.constant = constant

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        return self.constant


@cython.cclass
class Local(Node):
    slot: cython.Py_ssize_t

    def __init__(self, slot: int) -> None:
        self.slot = slot

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        found: Value = frame.slots[self.slot]
        return found


@cython.cclass
class Global(Local):
    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        found: Value = frame.run.names[self.slot]
        return found


@cython.cclass
class ListOf(Node):
    items: list[Node]

    def __init__(self, items: list[Node]) -> None:
        self.items = items

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        return collection(LIST, [item.value(frame) for item in self.items], None)


@cython.cclass
class Range(Node):
    low: Node
    high: Node
    orders: Any

    def __init__(self, low: Node, high: Node, orders: Orders) -> None:
        self.low, self.high, self.orders = low, high, orders

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        low, high = self.low.value(frame), self.high.value(frame)
        if low.kind == SYMBOL:
            return from_data(self.orders.from_to(low.number, high.number))
        result = interval(low.number, high.number)
        result.varies, result.defined = low.varies or high.varies, low.defined and high.defined
        return result


@cython.cclass
class If(Node):
    condition: Node
    then: Node
    otherwise: Node

    def __init__(self, condition: Node, then: Node, otherwise: Node) -> None:
        self.condition, self.then, self.otherwise = condition, then, otherwise

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        condition = self.condition.value(frame)
        taken, other = (self.then, self.otherwise) if condition.is_true() else (self.otherwise, self.then)
        return blend(taken.value(frame), other.value(frame)) if condition.varies else taken.value(frame)


class Loop:
    """`target in source`, then the binders after it or else the `where`. A target is a slot or a tuple."""

    def __init__(self, target: Any, source: Node, inner: "Loop | None", where: Node | None) -> None:
        self.target, self.source, self.inner, self.where = target, source, inner, where

    def gather(self, frame: Frame, body: Node, into: Pile) -> cython.int:
        """Add the body's value at each turn that is selected."""
        source = self.source.value(frame)
        if source.kind == SYMBOL:
            source = characters(source)
        into.varies |= source.varies
        into.defined &= source.defined
        small: cython.Py_ssize_t
        if source.kind == RANGE and 0 <= source.number <= source.last < SMALL:
            for small in range(source.number, source.last + 1):
                self.turn(frame, natural(small), body, into)
        elif source.kind == RANGE:
            number = source.number
            while number <= source.last:
                self.turn(frame, numeric(number, 0, False, True), body, into)
                number += 1
        elif source.ragged:
            self.gather_ragged(frame, source, body, into)
        else:
            for item in source.members():
                self.turn(frame, item, body, into)
        return 0

    def gather_ragged(self, frame: Frame, source: Value, body: Node, into: Pile) -> cython.int:
        before = len(into.candidates or ())
        for item, there in zip(source.candidates, source.present, strict=True):
            if there:
                self.turn(frame, item, body, into)
            elif into.flattens or into.candidates is not None:
                absent = _pile_like(into)
                self.turn(frame, item, body, absent)
                into.leave_out(absent)
        into.sifts |= len(into.candidates or ()) > before
        return 0

    def turn(self, frame: Frame, item: Value, body: Node, into: Pile) -> cython.int:
        frame.run.tick()
        _bind(frame, self.target, item)
        if self.inner is not None:
            return self.inner.gather(frame, body, into)
        if self.where is not None:
            selected = self.where.value(frame)
            into.varies |= selected.varies
            into.sifts |= selected.varies
            if not selected.is_true():
                if selected.varies and (into.flattens or into.candidates is not None):
                    absent = _pile_like(into)
                    absent.add(body.value(frame))
                    into.leave_out(absent)
                return 0
        value = body.value(frame)
        return 0 if value is None else into.add(value)


@cython.cfunc
def _pile_like(other: Pile) -> Pile:
    return pile(True) if other.flattens else _list_pile()


@cython.cfunc
def _list_pile() -> Pile:
    empty = pile(False)
    empty.candidates, empty.present = [], []
    return empty


@cython.cfunc
def _bind(frame: Frame, target: Any, item: Value) -> cython.int:
    if isinstance(target, tuple):
        for part, member in zip(target, item.members(), strict=True):
            _bind(frame, part, member)
    else:
        frame.slots[target] = item
    return 0


@cython.cclass
class Comprehension(Node):
    loop: Loop
    element: Node

    def __init__(self, loop: Loop, element: Node) -> None:
        self.loop, self.element = loop, element

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        turns = _list_pile()
        self.loop.gather(frame, self.element, turns)
        if turns.sifts:
            result = some_of(turns.candidates or [], turns.present, True)
            return result if turns.defined else blank(result)
        result = collection(LIST, turns.values, None)
        if turns.varies:  # it went over a row that a variable chose, which may not be there
            return blend(result, result) if turns.defined else blank(result)
        return result


@cython.cclass
class Definition:
    """A `def`. Its body is filled in later, since the body may call it."""

    body = cython.declare(Node, visibility="public")
    slots = cython.declare(cython.Py_ssize_t, visibility="public")
    recursive = cython.declare(cython.bint, visibility="public")


@cython.cclass
class Call(Node):
    definition: Definition
    arguments: list[Node]
    span: Any
    most_calls: Any

    def __init__(self, definition: Definition, arguments: list[Node], span: Span, limits: Limits) -> None:
        self.definition, self.arguments = definition, arguments
        self.span, self.most_calls = span, limits.recursion

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        run = frame.run
        run.tick()
        arguments = [argument.value(frame) for argument in self.arguments]
        inner: Frame = Frame.__new__(Frame)
        inner.run, inner.slots = run, arguments + [None] * (self.definition.slots - len(arguments))
        if not self.definition.recursive:
            return self.definition.body.value(inner)

        key = (self.definition, *[_identity(argument) for argument in arguments])
        if key not in run.results:
            if run.calls > self.most_calls:
                message = f"more than {self.most_calls:,} calls are in progress"
                raise TollensError(message, self.span, Limits.hint("recursion"))
            run.calls += 1
            try:
                run.results[key] = self.definition.body.value(inner), arguments  # kept, so ids stay unique
            finally:
                run.calls -= 1
        return run.results[key][0]


@cython.cfunc
def _identity(value: Value) -> object:
    return (
        (value.kind, value.number, value.width, value.varies, value.defined)
        if value.is_scalar()
        else id(value)
    )
