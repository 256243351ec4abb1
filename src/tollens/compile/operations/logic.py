"""The connectives, on Booleans and bit by bit on bit-vectors."""

from collections.abc import Sequence
from functools import reduce

from tollens.base.errors import TollensError
from tollens.compile.builder import Builder
from tollens.compile.integers.linear import Linear
from tollens.compile.operations.coerce import (
    as_literal,
    as_words,
    constant_bounds,
    flatten,
    known,
    only_if,
    truth,
)
from tollens.compile.values import Bit, Choice, Guarded, Partial, Value, Word, describe, is_boolean


def check_operand(value: Value, operator: str) -> None:
    """Refuse what can be no operand of a connective. A constant may yet meet a bit-vector."""
    plain = value.value if isinstance(value, Partial) else value
    if operator in ("and", "or", "xor"):
        if isinstance(plain, (Word, int, Choice)):
            return
        if isinstance(plain, Linear):
            hint = f"compare it, as in '… != 0'; {_bitwise_hint(operator)}"
            raise TollensError("expected a Boolean, found an integer", hint=hint)
        if isinstance(plain, list) and not any(isinstance(item, (Bit, bool)) for item in plain):
            hint = "a union is {v for v in a + b}, and an intersection [v for v in a where v in b]"
            raise TollensError("expected a Boolean, found a list", hint=hint)
    as_literal(value)


def connect(build: Builder, operator: str, operands: Sequence[Value]) -> Value:
    if not all(is_boolean(operand) for operand in operands):
        return _bitwise(build, operator, operands)
    literal = _gate(build, operator, [as_literal(operand) for operand in operands])
    return truth(literal, constant=not any(isinstance(operand, Bit) for operand in operands))


def _gate(build: Builder, operator: str, literals: Sequence[int]) -> int:
    circuit = build.circuit
    if operator == "and":
        return circuit.all_of(literals)
    if operator == "or":
        return circuit.any_of(literals)
    if operator == "implies":
        return circuit.any_of([*[-premise for premise in literals[:-1]], literals[-1]])
    odd: int = reduce(circuit.xor, literals)
    return -odd if operator == "iff" and len(literals) % 2 == 0 else odd


def _bitwise(build: Builder, operator: str, operands: Sequence[Value]) -> Value:
    conditions: list[int] = []
    plain = [known(operand, conditions) for operand in operands]
    if not any(isinstance(operand, Word) for operand in plain):
        number = next(operand for operand in operands if not is_boolean(operand))
        raise TollensError(f"expected a Boolean, found {describe(number)}", hint=_bitwise_hint(operator))
    if any(isinstance(operand, (Bit, bool)) and not constant_bounds(operand) for operand in plain):
        sign = {"and": "&", "or": "|", "xor": "^"}[operator]
        hint = f"comparisons bind tighter than '{sign}': write (x {sign} y) = z, with the brackets"
        raise TollensError(f"'{sign}' has a bit-vector on one side and a Boolean on the other", hint=hint)
    words = as_words(plain) or []
    build.check_gates()
    circuit, rows = build.circuit, [word.bits for word in words]
    if len(rows) == 2:
        bits = list(map({"and": circuit.both, "or": circuit.either, "xor": circuit.xor}[operator], *rows))
    else:
        bits = [_gate(build, operator, column) for column in zip(*rows, strict=True)]
    return only_if(build, Word(bits, all(word.constant for word in words)), conditions)


def _bitwise_hint(operator: str) -> str:
    power = "a power is written '**'; " if operator == "xor" else ""
    return f"{power}to work bit by bit, make it a bit-vector with bits(…, width)"


def invert(build: Builder, value: Value) -> Value:
    conditions: list[int] = []
    if isinstance(word := known(value, conditions), Word):
        return only_if(build, Word([-bit for bit in word.bits], word.constant), conditions)
    return truth(-as_literal(value), constant=not isinstance(value, Bit))


def any_of(build: Builder, *values: Value) -> Value:
    conditions: list[int] = []
    literals, constant = literals_in(build, list(values), conditions)
    return only_if(build, truth(build.circuit.any_of(literals), constant), conditions)


def all_of(build: Builder, *values: Value) -> Value:
    conditions: list[int] = []
    failures, constant = literals_in(build, list(values), conditions, sign=-1)
    return only_if(build, truth(-build.circuit.any_of(failures), constant), conditions)


def literals_in(
    build: Builder, values: Value, conditions: list[int], sign: int = 1
) -> tuple[list[int], bool]:
    """A literal for each Boolean and each bit within, true if it is selected and has that sign.

    Also tells whether all of them are constant.
    """
    literals, constant = [], True
    for leaf in flatten(build, values, conditions):
        if type(leaf) is Bit:
            literals.append(sign * leaf.literal)
            constant = False
            continue
        value = leaf.value if isinstance(leaf, Guarded) else leaf
        bits = [sign * bit for bit in (value.bits if isinstance(value, Word) else [as_literal(value)])]
        literals += (
            [build.circuit.both(leaf.guard, bit) for bit in bits] if isinstance(leaf, Guarded) else bits
        )
        constant = constant and (isinstance(leaf, int) or (isinstance(leaf, Word) and leaf.constant))
    return literals, constant
