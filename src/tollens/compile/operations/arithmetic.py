"""Arithmetic: exact on integers, wrapping on bit-vectors."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from tollens.base.errors import TollensError
from tollens.circuit.gates import FALSE, TRUE
from tollens.compile.builder import Builder
from tollens.compile.integers import atoms, products
from tollens.compile.integers.derived import selection
from tollens.compile.integers.linear import Linear, combine
from tollens.compile.operations import lists, words
from tollens.compile.operations.coerce import (
    as_constant,
    as_linear,
    as_words,
    bounds_of_constants,
    known,
    only_if,
    unsigned,
)
from tollens.compile.values import Bit, Choice, Ragged, Undefined, Value, Word, is_constant, is_listed, spell


def calculate(build: Builder, operator: str, left: Value, right: Value) -> Value:
    conditions: list[int] = []
    left, right = known(left, conditions), known(right, conditions)
    if operator in ("+", "-"):
        result = add(build, [1, 1 if operator == "+" else -1], [left, right])
    else:
        result = _OPERATORS[operator](build, operator, left, right, conditions)
    return only_if(build, result, conditions)


def add(build: Builder, signs: Sequence[int], values: Sequence[Value]) -> Value:
    conditions: list[int] = []
    values = [known(value, conditions) for value in values]
    if -1 not in signs and any(is_listed(value) or type(value) is Ragged for value in values[:2]):
        return only_if(build, lists.join(build, values), conditions)
    if operands := as_words(values):
        return only_if(build, words.add(build, signs, operands), conditions)
    constant, parts = 0, []
    for sign, value in zip(signs, values, strict=True):
        if isinstance(value, int):
            constant += sign * value
        else:
            parts.append((sign, as_linear(build, value)))
    if not parts:
        return only_if(build, constant, conditions)
    total = combine(parts, constant)
    if bounds := bounds_of_constants(values):
        ends = [sorted([sign * low, sign * high]) for sign, (low, high) in zip(signs, bounds, strict=True)]
        total = Choice(total, sum([low for low, _ in ends]), sum([high for _, high in ends]))
    return only_if(build, total, conditions)


def negate(build: Builder, value: Value) -> Value:
    return add(build, [-1], [value])


def _multiply(build: Builder, operator: str, left: Value, right: Value, conditions: list[int]) -> Value:
    if operands := as_words([left, right]):
        return words.multiply(build, *operands)
    a, b = as_linear(build, left), as_linear(build, right)
    build.check_width(_width(a) + _width(b))
    if isinstance(left, int) and isinstance(right, int):
        return left * right
    product = products.product(build, a, b)
    if bounds := bounds_of_constants([left, right]):
        corners = [x * y for x in bounds[0] for y in bounds[1]]
        return Choice(product, min(corners), max(corners))
    return product


def _divide(build: Builder, operator: str, left: Value, right: Value, conditions: list[int]) -> Value:
    if is_constant(right) and unsigned(build, right) == 0:
        raise Undefined("division by zero")
    which = operator == "%"
    if operands := as_words([left, right]):
        return words.divide(build, operands[0], operands[1], conditions)[which]
    if isinstance(left, int) and isinstance(right, int):
        return divmod(int(left), right)[which]
    dividend, divisor = as_linear(build, left), as_linear(build, right)
    conditions.append(-atoms.is_zero(build, divisor))
    results = products.floor_divide(build, dividend, divisor)
    if divisor.terms:
        build.arithmetic.append(("divmod", dividend, divisor, *results))
    return results[which]


def _power(build: Builder, operator: str, left: Value, right: Value, conditions: list[int]) -> Value:
    exponent = as_constant(right, "an exponent")
    if exponent < 0:
        raise Undefined(
            f"the exponent is negative: {spell(exponent)}", hint="all numbers are whole; '//' divides"
        )
    if not isinstance(left, Word):
        build.check_width((_width(as_linear(build, left)) - 1) * exponent)
    if isinstance(left, int):
        return int(left) ** exponent
    result = words.constant(1, len(left.bits), left.constant) if isinstance(left, Word) else Linear({}, 1)
    for digit in f"{exponent:b}":
        result = _multiply(build, "*", result, result, conditions)
        if digit == "1":
            result = _multiply(build, "*", result, left, conditions)
    return result


def _shift(build: Builder, operator: str, left: Value, right: Value, conditions: list[int]) -> Value:
    if isinstance(left, bool) or (isinstance(left, Bit) and not left.numeric):
        hint = (
            "for implication write '->'"
            if operator == ">>"
            else "for implication write '->', the other way round"
        )
        raise TollensError(f"'{operator}' shifts numbers, not Booleans", hint=hint)
    if isinstance(right, bool) or (isinstance(right, Bit) and not right.numeric):
        raise TollensError(
            f"'{operator}' shifts by a number, not a Boolean", hint="for implication write '->'"
        )
    if isinstance(left, Word):
        return words.shift(build, operator, left, right, conditions)
    number, amount = as_linear(build, left), words.shift_amount(build, right, conditions)
    if isinstance(amount, int) and isinstance(left, int):
        build.check_width(_width(number) + amount if operator == "<<" else 0)
        return int(left) << amount if operator == "<<" else int(left) >> amount
    amount = as_linear(build, amount)
    low, high = amount.bounds()
    if operator == "<<":
        build.check_width(_width(number) + high)
    else:
        high = min(high, _width(number))  # shifting further changes nothing
    distances = range(max(0, min(low, high)), max(0, high) + 1)
    # The first and the last case also take what lies beyond them, so that exactly one holds.
    reached = [TRUE, *[atoms.not_negative(build, amount - distance) for distance in distances[1:]], FALSE]
    cases = [build.circuit.both(a, -b) for a, b in pairwise(reached)]
    if operator == "<<":
        return selection(build, cases, [number * (1 << distance) for distance in distances])
    return selection(
        build, cases, [products.floor_divide(build, number, Linear({}, 1 << d))[0] for d in distances]
    )


def _width(linear: Linear) -> int:
    low, high = linear.bounds()
    return max(-low, high).bit_length()


_OPERATORS: dict[str, Callable[[Builder, str, Value, Value, list[int]], Value]] = {
    "*": _multiply,
    "//": _divide,
    "%": _divide,
    "**": _power,
    "<<": _shift,
    ">>": _shift,
}
