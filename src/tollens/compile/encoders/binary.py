"""Arithmetic on unsigned binary numbers, which are lists of literals with the lowest bit first."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, zip_longest
from typing import TypeAlias

from tollens.circuit.gates import FALSE, TRUE, Circuit

Bits: TypeAlias = Sequence[int]
Weighted: TypeAlias = tuple[int, int]  # a weight, and the literal that adds it


def constant(number: int, width: int) -> list[int]:
    return [TRUE if number >> place & 1 else FALSE for place in range(width)]


def weighted(bits: Bits, factor: int = 1) -> list[Weighted]:
    return [(factor << place, bit) for place, bit in enumerate(bits) if bit != FALSE]


def add_up(circuit: Circuit, addends: Iterable[Weighted], start: int, width: int) -> list[int]:
    """`start` plus the weights of the true literals, modulo 2**width, by a network of full adders."""
    columns: list[list[int]] = [[] for _ in range(width + 1)]
    for weight, literal in addends:
        if literal == TRUE:
            start += weight
        elif literal != FALSE and weight > 0 and not weight & weight - 1:
            columns[min(width, weight.bit_length() - 1)].append(literal)
        elif literal != FALSE:
            for place, sign in _signed_digits(weight, width):
                columns[place].append(sign * literal)
                if sign < 0:  # -b is (not b) - 1
                    start -= 1 << place
    total = []
    for place in range(width):
        # Sorted, so that the same addends in another order hash to the same gates.
        column = deque(sorted(columns[place], key=abs))
        if start >> place & 1:
            column.append(TRUE)
        while len(column) > 1:
            a, b, c = column.popleft(), column.popleft(), column.popleft() if column else FALSE
            column.append(circuit.parity(a, b, c))
            if place + 1 < width and (carry := circuit.majority(a, b, c)) != FALSE:
                columns[place + 1].append(carry)
        total.append(column[0] if column else FALSE)
    return total


def _signed_digits(weight: int, width: int) -> Iterator[tuple[int, int]]:
    """The weight as a sum of ±2**place. A run of ones becomes a difference, so 255 costs two digits."""
    sign, rest, place = (1 if weight > 0 else -1), abs(weight), 0
    while rest:
        zeros = (rest & -rest).bit_length() - 1
        rest, place = rest >> zeros, place + zeros
        if place >= width:
            return
        digit = -1 if rest & 7 == 7 else 1
        yield place, sign * digit
        rest -= digit


def partial_products(circuit: Circuit, a: Bits, b: Bits, width: int) -> list[Weighted]:
    for known, other in ((a, b), (b, a)):
        if all(abs(bit) == TRUE for bit in known):
            return weighted(other, sum(weight for weight, _ in weighted(known)))
    return [
        (1 << i + j, circuit.both(x, y))
        for i, x in enumerate(a)
        for j, y in enumerate(b[: max(0, width - i)])
    ]


def multiplier_gates(a: Bits, b: Bits) -> int:
    """About how many a product takes: an "and" and a full adder for each pair of unknown bits."""
    if not _unknown(a):
        a, b = b, a
    runs_of_ones = sum(1 for low, high in pairwise([*b, FALSE]) if (low, high) == (TRUE, FALSE))
    return 3 * _unknown(a) * (_unknown(b) or runs_of_ones)


def divider_gates(dividend: Bits, divisor: Bits) -> int:
    width = max((place for place, bit in enumerate(divisor) if bit != FALSE), default=0)
    is_shift = not _unknown(divisor) and divisor.count(TRUE) == 1
    return 0 if is_shift else 2 * max(_unknown(dividend), _unknown(divisor)) * width


def _unknown(bits: Bits) -> int:
    return len(bits) - bits.count(TRUE) - bits.count(FALSE)


def equal(circuit: Circuit, a: Bits, b: Bits) -> int:
    return circuit.all_of([-circuit.xor(x, y) for x, y in zip_longest(a, b, fillvalue=FALSE)])


def at_least(circuit: Circuit, a: Bits, b: Bits) -> int:
    result = TRUE
    for x, y in zip_longest(a, b, fillvalue=FALSE):
        result = circuit.majority(x, -y, result)
    return result


def choose(circuit: Circuit, condition: int, then: Bits, otherwise: Bits) -> list[int]:
    return [circuit.choice(condition, x, y) for x, y in zip_longest(then, otherwise, fillvalue=FALSE)]


def select(circuit: Circuit, conditions: Sequence[int], literals: Sequence[int]) -> int:
    """The literal whose condition holds, given that exactly one does."""
    if len(conditions) == 2:
        return circuit.choice(conditions[0], literals[0], literals[1])
    if all(literal == literals[0] for literal in literals):
        return literals[0]
    return circuit.any_of([circuit.both(*pair) for pair in zip(conditions, literals, strict=True)])


def divide(circuit: Circuit, dividend: Bits, divisor: Bits) -> tuple[list[int], list[int]]:
    """The quotient and the remainder, by long division. They mean nothing if the divisor is 0."""
    width = max((place + 1 for place, bit in enumerate(divisor) if bit != FALSE), default=1)
    if [bit for bit in divisor if bit != FALSE] == [TRUE]:
        return resized(dividend[width - 1 :], len(dividend)), resized(dividend[: width - 1], len(divisor))
    quotient: list[int] = []
    remainder: list[int] = []
    for bit in reversed(dividend):
        remainder = [bit, *remainder]
        fits = at_least(circuit, remainder, divisor)
        remainder = remainder[:width]  # what is left is less than the divisor
        reduced = add_up(circuit, weighted(remainder) + weighted(divisor, -1), 0, len(remainder))
        remainder = choose(circuit, fits, reduced, remainder)
        quotient.append(fits)
    return quotient[::-1], resized(remainder, len(divisor))


def resized(bits: Bits, width: int) -> list[int]:
    return [*bits[:width], *[FALSE] * (width - len(bits))]


def shift_down(circuit: Circuit, bits: Bits, amount: Bits, fill: int) -> list[int]:
    """A barrel shifter towards the lowest bit."""
    result = list(bits)
    for place, bit in enumerate(amount):
        distance = min(1 << place, len(bits))
        result = choose(circuit, bit, result[distance:] + [fill] * distance, result)
    return result


def rotate_down(circuit: Circuit, bits: Bits, amount: Bits) -> list[int]:
    result = list(bits)
    for place, bit in enumerate(amount):
        distance = pow(2, place, len(bits))
        result = choose(circuit, bit, result[distance:] + result[:distance], result)
    return result
