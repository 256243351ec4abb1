# cython: infer_types=True, boundscheck=False, wraparound=False
"""The steps for connectives, quantifiers and `if`, where a constant may decide what else is evaluated."""

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.tollens.circuit.ints import push
from cython.cimports.tollens.compile.plan.step import Run, Step
from cython.cimports.tollens.compile.values import Bit, new_bit

from tollens.base.errors import Span
from tollens.compile.operations import choosing, coerce, logic
from tollens.compile.values import Digit, Guarded, Undefined


@cython.final
@cython.cclass
class Negation(Step):
    operand: Step

    def __init__(self, run: Run, span: Span, operand: Step) -> None:
        Step.__init__(self, run, span)
        self.operand = operand

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        value = self.operand.value(frame)
        if type(value) is Bit:
            return new_bit(-cython.cast(Bit, value).literal)
        return not value if type(value) is bool else logic.invert(self.blame(), value)


@cython.final
@cython.cclass
class Junction(Step):
    """A chain of one connective. A constant that decides it keeps the operands to its right from running."""

    operator: str
    operands: list[Any]
    decisive: Any
    disjunctive: cython.bint

    def __init__(self, run: Run, span: Span, operator: str, operands: Sequence[Step]) -> None:
        Step.__init__(self, run, span)
        self.operator = operator
        self.operands = list(operands)
        self.decisive = {"and": False, "or": True, "implies": False}.get(operator)
        self.disjunctive = operator in ("or", "implies")

    @cython.cfunc
    def gather(self, frame: list[Any]) -> list[Any]:
        values: list[Any] = []
        decided: cython.bint = False  # by a 0 or a 1, unless a bit-vector follows
        operand: Step
        for operand in self.operands:
            if decided:
                try:
                    value = operand.value(frame)
                except Undefined:
                    break
            else:
                value = operand.value(frame)
            values.append(value)
            if value is self.decisive:
                break
            if type(value) is Digit and value == self.decisive:
                if not self.run.has_words or self.operator == "implies":
                    break
                decided = True
            elif type(value) is not Bit and type(value) is not bool:
                operand.blame()
                logic.check_operand(value, self.operator)
        if self.operator == "implies" and len(values) < len(self.operands):
            values.append(True)
        return values[: _place_of_digit(values, self.decisive) + 1] if decided else values

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        values = self.gather(frame)
        if self.decisive is None or not _all_booleans(values):
            return logic.connect(self.blame(), self.operator, values)
        return _fold(self.run, self.negate_premises(values), self.disjunctive)

    @cython.cfunc
    def alternatives(self, frame: list[Any]) -> list[Any]:
        if not self.disjunctive:
            return [self.value(frame)]
        values = self.gather(frame)
        if _all_booleans(values):
            return self.negate_premises(values)
        return [logic.connect(self.blame(), self.operator, values)]

    @cython.cfunc
    def negate_premises(self, values: list[Any]) -> list[Any]:
        if self.disjunctive and self.decisive is False:
            for at in range(len(values) - 1):
                value = values[at]
                values[at] = new_bit(-cython.cast(Bit, value).literal) if type(value) is Bit else not value
        return values


def _place_of_digit(values: list[Any], decisive: Any) -> int:
    """Where the operands that count end: at the deciding digit, if all turned out to be Booleans."""
    if not all(isinstance(value, (Bit, bool, Digit)) for value in values):
        return len(values)
    return next(at for at, value in enumerate(values) if type(value) is Digit and value == decisive)


@cython.cfunc
def _all_booleans(values: list[Any]) -> cython.bint:
    for value in values:  # noqa: SIM110 (a plain loop compiles to C)
        if type(value) is not Bit and type(value) is not bool:
            return False
    return True


@cython.cfunc
def _fold(run: Run, booleans: list[Any], disjunctive: cython.bint) -> object:
    """The "or" or the "and" of Booleans: a constant if they all are."""
    sign: cython.int = -1 if disjunctive else 1
    constant: cython.bint = True
    run.circuit.scratch.size = 0
    for value in booleans:
        if type(value) is Bit:
            constant = False
            push(run.circuit.scratch, sign * cython.cast(Bit, value).literal)
        else:
            push(run.circuit.scratch, sign if value is True else -sign)
    literal: cython.int = sign * run.circuit.conjoin_scratch()
    return literal == 1 if constant else new_bit(literal)


@cython.final
@cython.cclass
class Branch(Step):
    condition: Step
    then: Step
    otherwise: Step

    def __init__(self, run: Run, span: Span, condition: Step, then: Step, otherwise: Step) -> None:
        Step.__init__(self, run, span)
        self.condition, self.then, self.otherwise = condition, then, otherwise

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        condition = self.condition.value(frame)
        literal: cython.int = self.condition.literal(condition)
        if type(condition) is not Bit:
            return self.then.value(frame) if literal > 0 else self.otherwise.value(frame)
        values = [self.then.value(frame), self.otherwise.value(frame)]
        return choosing.choose(self.blame(), [literal, -literal], values, digits=True)


@cython.final
@cython.cclass
class Quantified(Step):
    """`forall` and `exists`, or with `flattens`, `all` and `any` over a loop."""

    loop: Step
    body: Step
    disjunctive: cython.bint
    flattens: cython.bint

    def __init__(self, run: Run, span: Span, loop: Any, disjunctive: bool, flattens: bool) -> None:
        Step.__init__(self, run, span)
        self.loop, self.body, self.disjunctive, self.flattens = loop, loop.body, disjunctive, flattens

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        items = self.loop.value(frame)
        if type(items) is list and _all_booleans(items):
            return _fold(self.run, items, self.disjunctive)
        return self.in_general(items)

    @cython.cfunc
    def alternatives(self, frame: list[Any]) -> list[Any]:
        if not self.disjunctive:
            return [self.value(frame)]
        items = self.loop.value(frame)
        return items if type(items) is list and _all_booleans(items) else [self.in_general(items)]

    @cython.cfunc
    def in_general(self, items: object) -> object:
        if not self.flattens:
            for item in coerce.known(items, []):
                self.body.literal(item.value if type(item) is Guarded else item)
        return (logic.any_of if self.disjunctive else logic.all_of)(self.body.blame(), items)
