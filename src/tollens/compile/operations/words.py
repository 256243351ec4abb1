"""Bit-vectors: unsigned, and wrapping at their width."""

from collections.abc import Sequence

from tollens.base.errors import TollensError
from tollens.circuit.gates import FALSE
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.integers import atoms, products
from tollens.compile.integers.derived import as_integer, from_bits, from_literal
from tollens.compile.integers.linear import Linear
from tollens.compile.operations.coerce import as_constant, as_linear, unsigned
from tollens.compile.values import Undefined, Value, Word, describe, is_constant, spell


def constant(number: int, width: int, known: bool = True) -> Word:
    return Word(binary.constant(number, width), known)


def checked_width(build: Builder, value: Value) -> int:
    width = as_constant(value, "a width")
    if width < 1:
        raise TollensError(f"a bit-vector has at least one bit, not {spell(width)}")
    build.check_width(width)
    return width


def add(build: Builder, signs: Sequence[int], words: Sequence[Word]) -> Word:
    build.check_gates(len(words[0].bits))
    addends = [
        addend for sign, word in zip(signs, words, strict=True) for addend in binary.weighted(word.bits, sign)
    ]
    total = binary.add_up(build.circuit, addends, 0, len(words[0].bits))
    build.arithmetic.append(("+", signs, [word.bits for word in words], total))
    return Word(total, is_constant(list(words)))


def multiply(build: Builder, a: Word, b: Word) -> Word:
    build.check_gates(binary.multiplier_gates(a.bits, b.bits) // 2)  # the upper half is cut off
    addends = binary.partial_products(build.circuit, a.bits, b.bits, len(a.bits))
    product = binary.add_up(build.circuit, addends, 0, len(a.bits))
    build.arithmetic.append(("*", a.bits, b.bits, product))
    return Word(product, a.constant and b.constant)


def divide(build: Builder, a: Word, b: Word, conditions: list[int]) -> list[Word]:
    """The quotient and the remainder."""
    if a.constant and b.constant:
        return [constant(part, len(a.bits)) for part in divmod(unsigned(build, a), unsigned(build, b))]
    build.check_gates(binary.divider_gates(a.bits, b.bits))
    if not b.constant:
        conditions.append(build.circuit.any_of(b.bits))
    results = binary.divide(build.circuit, a.bits, b.bits)
    build.arithmetic.append(("//", a.bits, b.bits, *results))
    return [Word(bits) for bits in results]


def shift_amount(build: Builder, value: Value, conditions: list[int]) -> int | Linear:
    amount = unsigned(build, value)
    if isinstance(amount, int):
        if amount < 0:
            raise Undefined(f"the shift is negative: {spell(amount)}")
        return amount
    linear = as_linear(build, amount)
    conditions.append(atoms.not_negative(build, linear))
    return linear


def shift(build: Builder, operator: str, word: Word, by: Value, conditions: list[int]) -> Word:
    """`operator` is `<<`, `>>`, or `ashr` to shift the sign in."""
    if not isinstance(by, Word):
        amount = shift_amount(build, by, conditions)
        by = to_bits(build, amount, max(1, as_linear(build, amount).bounds()[1].bit_length()))
    if operator == "<<":
        bits = binary.shift_down(build.circuit, word.bits[::-1], by.bits, FALSE)[::-1]
        if not by.constant:
            build.arithmetic.append(("<<", word.bits, by.bits, bits))
    else:
        bits = binary.shift_down(
            build.circuit, word.bits, by.bits, word.bits[-1] if operator == "ashr" else FALSE
        )
    return Word(bits, word.constant and by.constant)


def rotate(build: Builder, word: Word, by: Value, direction: int) -> Word:
    """A direction of 1 is to the right, and -1 to the left."""
    width = len(word.bits)
    if isinstance(by, int):
        by = constant(by % width, width.bit_length())
    elif not isinstance(by, Word):
        turn = products.floor_divide(build, as_linear(build, by), Linear({}, width))[1]
        by = to_bits(build, turn, width.bit_length())
    bits = binary.rotate_down(build.circuit, word.bits[::direction], by.bits)[::direction]
    return Word(bits, word.constant and by.constant)


def to_bits(build: Builder, value: Value, width: Value) -> Word:
    width = checked_width(build, width)
    if isinstance(value, Word):
        return Word(binary.resized(value.bits, width), value.constant)
    if isinstance(value, int):
        return constant(value, width)
    return Word(atoms.bits_of(build, as_integer(build, as_linear(build, value)), width))


def signed(build: Builder, value: Value) -> Value:
    word = require_word(value)
    number = from_bits(build, word.bits[:-1]) - from_literal(build, word.bits[-1]) * (1 << len(word.bits) - 1)
    return number.constant if word.constant else number


def concat(build: Builder, *values: Value) -> Word:
    words = [require_word(value) for value in reversed(values)]
    build.check_width(sum([len(word.bits) for word in words]))
    return Word([bit for word in words for bit in word.bits], is_constant(words))


def require_word(value: Value) -> Word:
    if not isinstance(value, Word):
        raise TollensError(f"expected a bit-vector, found {describe(value)}", hint="bits(…, width) makes one")
    return value
