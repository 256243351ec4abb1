# cython: boundscheck=False, wraparound=False
"""The steps for names, numbers, comparisons, indices and calls."""

from collections.abc import Callable, Sequence
from typing import Any

import cython
from cython.cimports.tollens.compile.plan.step import Run, Step, is_small
from cython.cimports.tollens.compile.values import Table

from tollens.base.errors import Span, TollensError
from tollens.base.limits import Limits
from tollens.compile.operations import arithmetic, comparison, indexing, logic
from tollens.compile.values import Value

MOST_LEVELS = cython.declare(cython.Py_ssize_t, 500_000)  # of steps in progress: what the stack holds


@cython.final
@cython.cclass
class Constant(Step):
    """A value that is known when the statement is planned, as that of every global name is."""

    known: object

    def __init__(self, run: Run, span: Span, known: Value) -> None:
        Step.__init__(self, run, span)
        self.known = known

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        return self.known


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


@cython.final
@cython.cclass
class Addition(Compound):
    """A chain of `+` and `-`. It is added in one go, since a long one would otherwise take quadratic time."""

    signs: list[Any]

    def __init__(self, run: Run, span: Span, operands: Sequence[Step], signs: Sequence[int]) -> None:
        Compound.__init__(self, run, span, operands)
        self.signs = list(signs)

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        total: cython.longlong = 0
        number: cython.longlong = 0
        for at in range(len(self.operands)):
            item = self.operand(at, frame)
            if not is_small(item, cython.address(number)):
                values = (
                    [total, item, *self.operands_from(at + 1, frame)]
                    if at
                    else [item, *self.operands_from(1, frame)]
                )
                return arithmetic.add(self.blame(), [1, *self.signs[at:]] if at else self.signs, values)
            total += number * cython.cast(cython.int, self.signs[at])
        return total


@cython.final
@cython.cclass
class Calculation(Compound):
    """A chain of the other arithmetic operators."""

    operators: list[Any]

    def __init__(self, run: Run, span: Span, operands: Sequence[Step], operators: Sequence[str]) -> None:
        Compound.__init__(self, run, span, operands)
        self.operators = list(operators)

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        a: cython.longlong = 0
        b: cython.longlong = 0
        left = self.operand(0, frame)
        for at in range(len(self.operators)):
            operator: str = self.operators[at]
            right = self.operand(at + 1, frame)
            small: cython.bint = is_small(left, cython.address(a)) and is_small(right, cython.address(b))
            if small and operator == "*":
                left = a * b
            elif small and b and operator == "%":
                left = a % b
            elif small and b and operator == "//":
                left = a // b
            else:
                left = arithmetic.calculate(self.blame(), operator, left, right)
        return left


# The outcomes under which each comparison holds: 1 for less, 2 for equal, 4 for greater.
_OUTCOMES = {"<": 1, "<=": 3, "=": 2, "!=": 5, ">=": 6, ">": 4}


@cython.final
@cython.cclass
class Comparison(Compound):
    operators: list[Any]
    outcomes: list[Any]

    def __init__(self, run: Run, span: Span, operands: Sequence[Step], operators: Sequence[str]) -> None:
        Compound.__init__(self, run, span, operands)
        self.operators = list(operators)
        self.outcomes = [_OUTCOMES.get(operator, 0) for operator in operators]

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        a: cython.longlong = 0
        b: cython.longlong = 0
        result: object = True
        left = self.operand(0, frame)
        for at in range(len(self.operators)):
            right = self.operand(at + 1, frame)
            outcomes: cython.int = self.outcomes[at]
            if outcomes and is_small(left, cython.address(a)) and is_small(right, cython.address(b)):
                link = bool(outcomes & (1 if a < b else 2 if a == b else 4))
            else:
                link = comparison.compare(self.blame(), self.operators[at], left, right)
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
        key: cython.longlong = 0
        base = self.operand(0, frame)
        for at in range(1, len(self.operands)):
            index = self.operand(at, frame)
            items: list[Any] | None = None
            if is_small(index, cython.address(key)):
                if type(base) is list:
                    items, key = base, key - 1
                elif type(base) is Table and cython.cast(Table, base).places is None:
                    items, key = cython.cast(Table, base).items, key - cython.cast(Table, base).first
            if items is not None and 0 <= key < len(items):
                base = items[key]
            elif index is not indexing.BRACKET:
                indices = [index, *self.operands_from(at + 1, frame)]
                return indexing.index(self.blame(), base, indices)
        return base


@cython.final
@cython.cclass
class Function:
    """A `def`. Its body is filled in once it is planned, since it may call the function."""

    arity = cython.declare(cython.Py_ssize_t, visibility="readonly")
    body = cython.declare(Step, visibility="public")
    slots = cython.declare(cython.Py_ssize_t, visibility="public")
    height = cython.declare(cython.Py_ssize_t, visibility="public")
    results = cython.declare(dict, visibility="public")  # of a recursive function, by constant arguments

    def __init__(self, arity: int) -> None:
        self.arity = arity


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
        # Other values are known by their identity, which is safe as long as the entry keeps them alive.
        key = tuple([item if type(item) is int or type(item) is str else (id(item),) for item in arguments])
        if key not in results:
            results[key] = self.enter(list(arguments)), arguments
        return results[key][0]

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
