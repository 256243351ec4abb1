# cython: infer_types=True, boundscheck=False, wraparound=False
"""The steps for names, numbers, comparisons, indices and calls."""

from collections.abc import Callable, Sequence
from typing import Any

import cython
from cython.cimports.tollens.compile.plan.step import NOT_SMALL, Run, Step, if_small, small
from cython.cimports.tollens.compile.values import Bit, Table, new_bit

from tollens.base.errors import Span, TollensError
from tollens.base.limits import Limits
from tollens.compile.integers.linear import Linear
from tollens.compile.operations import arithmetic, comparison, indexing, logic
from tollens.compile.values import Value
from tollens.syntax.tree import Def

MOST_LEVELS = cython.declare(cython.Py_ssize_t, 500_000)  # nested steps that the stack has room for


@cython.final
@cython.cclass
class Constant(Step):
    """A value that is known when the statement is planned, as that of every global name is."""

    known: object
    known_number: cython.longlong

    def __init__(self, run: Run, span: Span, known: Value) -> None:
        Step.__init__(self, run, span)
        self.known, self.known_number = known, small(known)

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        return self.known

    @cython.cfunc
    @cython.exceptval(check=False)
    def number(self, frame: list[Any]) -> cython.longlong:
        return self.known_number


@cython.final
@cython.cclass
class Local(Step):
    slot: cython.Py_ssize_t

    def __init__(self, run: Run, span: Span, slot: int) -> None:
        Step.__init__(self, run, span)
        self.slot = slot

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        return frame[self.slot]

    @cython.cfunc
    @cython.exceptval(check=False)
    def number(self, frame: list[Any]) -> cython.longlong:
        return small(frame[self.slot])


@cython.cclass
class Compound(Step):
    operands: list[Any]

    def __init__(self, run: Run, span: Span, operands: Sequence[Step]) -> None:
        Step.__init__(self, run, span)
        self.operands = list(operands)

    @cython.final
    @cython.cfunc
    @cython.inline
    def operand(self, at: cython.Py_ssize_t, frame: list[Any]) -> object:
        return cython.cast(Step, self.operands[at]).value(frame)

    @cython.final
    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def number_at(self, at: cython.Py_ssize_t, frame: list[Any]) -> cython.longlong:
        return cython.cast(Step, self.operands[at]).number(frame)

    @cython.final
    @cython.cfunc
    def operands_from(self, first: cython.Py_ssize_t, frame: list[Any]) -> list[Any]:
        return [self.operand(at, frame) for at in range(first, len(self.operands))]


@cython.final
@cython.cclass
class Listing(Compound):
    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        return self.operands_from(0, frame)


@cython.final
@cython.cclass
class Apply(Compound):
    function: Any

    def __init__(
        self, run: Run, span: Span, operands: Sequence[Step], function: Callable[..., Value]
    ) -> None:
        Compound.__init__(self, run, span, operands)
        self.function = function

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        values = self.operands_from(0, frame)
        return self.function(self.blame(), *values)


@cython.final
@cython.cclass
class Between(Compound):
    """`low..high`."""

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        low, high = self.operand(0, frame), self.operand(1, frame)
        if isinstance(low, int) and isinstance(high, int):
            return range(low, high + 1)
        return indexing.make_range(self.blame(), low, high)

    @cython.cfunc
    @cython.exceptval(check=False)
    def ends(self, frame: list[Any], low: cython.p_longlong, high: cython.p_longlong) -> cython.bint:
        low[0], high[0] = self.number_at(0, frame), self.number_at(1, frame)
        return low[0] != NOT_SMALL and high[0] != NOT_SMALL


@cython.final
@cython.cclass
class Calculation(Compound):
    """A chain of arithmetic operators of one precedence."""

    operators: list[Any]
    letters: bytes  # the first of each operator, or "?" for one with no fast path in C
    additive: cython.bint
    hopeless: cython.bint  # `number` has failed once; to try at every level of a deep sum would be quadratic

    def __init__(self, run: Run, span: Span, operands: Sequence[Step], operators: Sequence[str]) -> None:
        Compound.__init__(self, run, span, operands)
        self.operators = list(operators)
        self.letters = "".join(
            [sign[0] if sign in ("+", "-", "*", "//", "%") else "?" for sign in operators]
        ).encode()
        self.additive = operators[0] in ("+", "-")

    @cython.cfunc
    @cython.exceptval(check=False)
    def number(self, frame: list[Any]) -> cython.longlong:
        result: cython.longlong = NOT_SMALL if self.hopeless else self.number_at(0, frame)
        for at in range(len(self.letters)):
            if result == NOT_SMALL:
                break
            result = _calculate(self.letters[at], result, self.number_at(at + 1, frame))
        self.hopeless = result == NOT_SMALL
        return result

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        result: cython.longlong = self.number(frame)
        if result != NOT_SMALL:
            return result
        left = self.operand(0, frame)
        for at in range(len(self.letters)):
            right = self.operand(at + 1, frame)
            result = _calculate(self.letters[at], small(left), small(right))
            if result != NOT_SMALL:
                left = result
            elif type(left) is Linear and type(right) is int and self.additive:
                left = Linear(left.terms, left.constant + (right if self.operators[at] == "+" else -right))
            elif self.additive:  # in one go, since a long sum would otherwise take quadratic time
                values = [left, right, *self.operands_from(at + 2, frame)]
                signs = [1, *[1 if operator == "+" else -1 for operator in self.operators[at:]]]
                return arithmetic.add(self.blame(), signs, values)
            else:
                left = arithmetic.calculate(self.blame(), self.operators[at], left, right)
        return left


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _calculate(letter: cython.char, a: cython.longlong, b: cython.longlong) -> cython.longlong:
    if a == NOT_SMALL or b == NOT_SMALL:
        return NOT_SMALL
    if letter == ord("+"):
        return if_small(a + b)
    if letter == ord("-"):
        return if_small(a - b)
    if letter == ord("*"):
        return if_small(a * b)
    if letter == ord("?") or not b:
        return NOT_SMALL
    return a % b if letter == ord("%") else a // b


# The outcomes under which each comparison holds: 1 for less, 2 for equal, 4 for greater.
_OUTCOMES = {"<": 1, "<=": 3, "=": 2, "!=": 5, ">=": 6, ">": 4}


@cython.final
@cython.cclass
class Comparison(Compound):
    operators: list[Any]
    outcomes: list[Any]
    warn: Any  # called the first time that the last two operands are Booleans and no constants

    def __init__(
        self, run: Run, span: Span, operands: Sequence[Step], operators: Sequence[str], warn: Any
    ) -> None:
        Compound.__init__(self, run, span, operands)
        self.warn = warn
        self.operators = list(operators)
        self.outcomes = [_OUTCOMES.get(operator, 0) for operator in operators]

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        result: object = True
        left = self.operand(0, frame)
        for at in range(len(self.operators)):
            right = self.operand(at + 1, frame)
            outcomes: cython.int = self.outcomes[at]
            a: cython.longlong = small(left)
            b: cython.longlong = small(right)
            if outcomes and a != NOT_SMALL and b != NOT_SMALL:
                link = bool(outcomes & (1 if a < b else 2 if a == b else 4))
            else:
                if type(left) is Bit and type(right) is Bit and self.warn and at + 1 == len(self.operators):
                    self.warn()
                    self.warn = None
                link = comparison.compare(self.blame(), self.operators[at], left, right)
            if type(result) is Bit and type(link) is Bit:
                result = new_bit(
                    self.run.circuit.both(cython.cast(Bit, result).literal, cython.cast(Bit, link).literal)
                )
            else:
                result = link if result is True else logic.connect(self.run.build, "and", [result, link])
            if link is False:
                break
            left = right
        return result


@cython.final
@cython.cclass
class Lookup(Compound):
    """The first operand, indexed by the others."""

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        base = self.operand(0, frame)
        for at in range(1, len(self.operands)):
            index = None
            key: cython.longlong = self.number_at(at, frame)
            if key == NOT_SMALL:
                index = self.operand(at, frame)
                key = small(index)
            item = None if key == NOT_SMALL else _item(base, key)
            if item is not None:
                base = item
            elif index is not indexing.BRACKET:
                indices = [key if index is None else index, *self.operands_from(at + 1, frame)]
                return indexing.index(self.blame(), base, indices)
        return base


@cython.cfunc
@cython.inline
def _item(base: Any, key: cython.longlong) -> object:
    """The item of a list or of an array over a range, or None if it is not that simple."""
    items: list[Any]
    if type(base) is list:
        items, key = base, key - 1
    elif type(base) is Table and cython.cast(Table, base).places is None:
        items, key = cython.cast(Table, base).items, key - cython.cast(Table, base).first
    else:
        return None
    return items[key] if 0 <= key < len(items) else None


@cython.final
@cython.cclass
class Function:
    """A `def`. Its body is filled in once it is planned, since it may call the function."""

    definition = cython.declare(object, visibility="readonly")
    arity = cython.declare(cython.Py_ssize_t, visibility="readonly")
    body = cython.declare(Step, visibility="public")
    slots = cython.declare(cython.Py_ssize_t, visibility="public")
    height = cython.declare(cython.Py_ssize_t, visibility="public")
    results = cython.declare(dict, visibility="public")  # of a recursive function, by its arguments
    known_by_identity: list[Any]  # such arguments are kept alive, so that no other takes their address

    def __init__(self, definition: Def) -> None:
        self.definition, self.arity = definition, len(definition.parameters)
        self.known_by_identity = []


@cython.final
@cython.cclass
class Call(Compound):
    function: Function

    def __init__(self, run: Run, span: Span, operands: Sequence[Step], function: Function) -> None:
        Compound.__init__(self, run, span, operands)
        self.function = function

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        arguments = self.operands_from(0, frame)
        results = self.function.results
        if results is None:
            return self.enter(arguments)
        key = tuple([item if type(item) is int or type(item) is str else (id(item),) for item in arguments])
        result = results.get(key)
        if result is None:
            for item in arguments:
                if type(item) is not int and type(item) is not str:
                    self.function.known_by_identity.append(item)
            result = results[key] = self.enter(arguments)
        return result

    @cython.cfunc
    def enter(self, inner: list[Any]) -> object:
        run: Run = self.run
        run.turns_left -= 1
        if run.turns_left < run.next_breath:
            run.spend(self.span)
        if run.calls >= run.most_calls or run.levels > MOST_LEVELS:
            hint = f"constants must decide when it stops; {Limits.hint('recursion')}"
            raise TollensError(f"this recursion is more than {run.calls:,} calls deep", self.span, hint)
        for _ in range(len(inner), self.function.slots):
            inner.append(None)
        run.calls += 1
        run.levels += self.function.height
        try:
            return self.function.body.value(inner)
        except TollensError as error:
            if run.calls == 1 and error.span is None:
                error.message += f" (in the call on line {self.span.line})"
            raise
        finally:
            run.calls -= 1
            run.levels -= self.function.height
