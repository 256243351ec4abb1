"""The arithmetic behind the clauses, as polynomial facts for the engine's reasoner.

A word is known by its bits alone, and stands for their unsigned value. So whatever only moves bits about (a
shift, `~`, a slice, `concat`) is read off the bits, and only what computes has to be in the builder's log.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import islice
from math import prod
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias

from tollens.circuit.gates import FALSE, TRUE, Kind
from tollens.cnf.polynomials import (
    ONE,
    Fact,
    Polynomial,
    PolynomialSystem,
    Residue,
    Sign,
    times,
    variables_of,
    weighted_sum,
)
from tollens.compile.encoders import binary
from tollens.compile.integers import atoms
from tollens.compile.integers.derived import Maximum, Selection, Sum, Unsigned, from_bits
from tollens.compile.integers.integer import Integer
from tollens.compile.integers.linear import Linear, combine
from tollens.compile.integers.products import Product, Quotient, Remainder, floor_divide
from tollens.compile.lowering import Lowering
from tollens.compile.values import Word

Bits: TypeAlias = tuple[int, ...]

MOST_GATE_DEPTH = 4
MOST_CASES = 64
MOST_PLAIN_DIVIDENDS = 4096  # values: the clauses make light work of the remainders of so few
MOST_PAIRS = 20_000  # of terms, in one product of sums


class Comparison(NamedTuple):
    """A gate that says that a polynomial is zero, or else that it is not negative."""

    gate: int
    polynomial: Polynomial
    modulus: int
    is_equation: bool


class PolynomialWriter:
    def __init__(self, lowering: Lowering) -> None:
        self.system = PolynomialSystem()
        self.comparisons: list[Comparison] = []
        self.words: list[Bits] = []  # those that are declared or computed
        self.bounds: list[list[int]] = []  # by residue, the facts that say where its remainder lies
        self.curved: set[int] = set()  # the variables that rest on a product of unknowns, or a hard quotient
        self._lowering = lowering
        self._build = lowering.build
        self._circuit = lowering.circuit
        self._declarations_read = self._operations_read = self._integers_read = self._atoms_read = 0
        self._compared: set[int] = set()
        self._values: dict[Bits | Integer, Polynomial] = {}
        self._sources: dict[int, Bits | Integer] = {}  # by variable
        self._starting: dict[int, list[Bits]] = {}  # the words, by the node of their lowest unknown bit
        self._leaves: set[int] = set()  # the variables that may yet be spelt out in bits or gates
        self._computed: set[int] = set()  # the nodes that are outputs of adders, and not worth spelling out

    def catch_up(self) -> Iterator[int]:
        """Reads what is new, and yields the size of each item, so that it can be broken off."""
        declarations, log = self._lowering.expansion.declarations, self._build.arithmetic
        for declaration in declarations[self._declarations_read :]:
            words = [cell.bits for cell in declaration.cells if isinstance(cell, Word)]
            for bits in words:
                self._name(bits)
            self._declarations_read += 1
            yield len(words)
        while self._operations_read < len(log):
            self._read(*log[self._operations_read])
            self._operations_read += 1
            yield 4
        for integer in self._build.derived[self._integers_read :]:  # in order, so that recursion is shallow
            if isinstance(integer, Integer):
                self._integer(integer)
            self._integers_read += 1
            yield 2
        for gate in list(islice(self._build.comparisons.values(), self._atoms_read, None)):
            atom: Any = self._build.atoms[gate]
            self._compare(gate, self._linear(atom.linear), 0, isinstance(atom, atoms.IsZero))
            self._atoms_read += 1
            yield len(atom.linear.terms)

    def literal(self, gate: int) -> int:
        return self._lowering.equivalent([gate])[0]

    def implications(self, gates: Iterable[int]) -> Iterator[tuple[int, bool, tuple[int, ...]]]:
        """A gate, a value, and the CNF literals that imply it by clauses that do not name the gate."""
        by_node: dict[int, list[tuple[int, int]]] = {}
        for gate in gates:
            literal = self._circuit.resolve(gate)
            by_node.setdefault(abs(literal), []).append((gate, literal))
        for written, escape in self._lowering.encoder.conditions_of(by_node, 0):
            for gate, literal in by_node[abs(written)]:
                yield gate, written == literal, (-escape,) if escape else ()

    def gate_of(self, boolean: int) -> int:
        return self._bits_of(boolean)[0]

    def equate(self, a: Sequence[int], b: Sequence[int]) -> None:
        self._read("=", a, b, binary.equal(self._circuit, a, b))

    def restate(self, linear: Polynomial, modulus: int, is_equation: bool) -> None:
        """Make gates that compare a polynomial of degree 1, which may be far simpler than the model's."""
        constant = linear.get((), 0)
        terms = [(factor, self._sources[each[0]]) for each, factor in linear.items() if each]
        if not modulus:
            parts = [
                (factor, from_bits(self._build, each) if isinstance(each, tuple) else Linear({each: 1}))
                for factor, each in terms
            ]
            (atoms.is_zero if is_equation else atoms.not_negative)(self._build, combine(parts, constant))
            return
        width = modulus.bit_length() - 1
        sides: tuple[list[binary.Weighted], ...] = [], []
        for factor, each in terms:
            bits = each if isinstance(each, tuple) else atoms.bits_of(self._build, each, width)
            sides[2 * factor > modulus].extend(binary.weighted(bits, min(factor, modulus - factor)))
        left = binary.add_up(self._circuit, sides[0], constant, width)
        right = binary.add_up(self._circuit, sides[1], 0, width)
        self._compare(binary.equal(self._circuit, left, right), linear, modulus, True)

    def split(self, variable: int, modulus: int) -> None:
        """Compare an integer's remainder with each value that it may have."""
        source = self._sources[variable]
        number = from_bits(self._build, source) if isinstance(source, tuple) else Linear({source: 1})
        remainder = floor_divide(self._build, number, Linear({}, modulus))[1]
        for value in range(modulus):
            atoms.is_zero(self._build, remainder - value)

    def spell_out(self, polynomial: Polynomial, depth: int = MOST_GATE_DEPTH) -> None:
        """Give its undefined words as sums of bits, and the gates near the top in terms of their operands."""
        for variable in sorted(variables_of(polynomial) & self._leaves) if depth else ():
            self._leaves.discard(variable)
            bits = self._bits_of(variable)
            if variable & 1:
                value = self._gate(bits[0])
            else:
                value = weighted_sum([(1 << place, self._flag(bit)) for place, bit in enumerate(bits)])
            if value is not None:
                fact = Fact(weighted_sum([(1, {(variable,): 1}), (-1, value)]))
                self.system.spellings[variable] = self.system.add_fact(fact)
                self.spell_out(value, depth - (variable & 1))

    def _gate(self, node: int) -> Polynomial | None:
        kind = self._circuit.kind(node)
        operands = self._circuit.operands_of(node)
        if node in self._computed or kind not in _GATES or len(operands) > 3:
            return None
        return _GATES[kind]([self._flag(each) for each in operands])

    def _read(self, operator: str, *parts: Any) -> None:
        if operator == "divmod":
            self._read_floor_division(*parts)
        elif operator == "//":
            self._read_word_division(*parts)
        elif operator == "=":
            a, b, gate = parts
            self._compare(gate, weighted_sum([(1, self.word(a)), (-1, self.word(b))]), 1 << len(a), True)
        elif operator == "if":
            conditions, cases, bits = parts
            chosen = self._choice(conditions, [self.word(case) for case in cases])
            self._name(bits, None if chosen is None else Fact(chosen))
        elif operator == "<<":
            self._read_shift(*parts)
        elif operator == "+":
            signs, addends, bits = parts
            wraps = min(signs) < 0 or sum(map(_highest, addends)) >> len(bits)
            total = weighted_sum(zip(signs, map(self.word, addends), strict=True))
            self._name_result(bits, addends, total, bool(wraps))
        else:
            a, b, bits = parts
            wraps = _highest(a) * _highest(b) >> len(bits)
            self._name_result(bits, [a, b], times(self.word(a), self.word(b)), bool(wraps))

    def _name_result(self, bits: Bits, operands: Sequence[Bits], value: Polynomial, wraps: bool) -> None:
        self._name(bits, Fact(value, 1 << len(bits) if wraps else 0))
        # The lowest bit is as plain as a gate of the model's own, and may be one.
        self._computed |= set(map(abs, bits[1:])).difference(*[map(abs, each) for each in operands])

    def _read_shift(self, word: Bits, amount: Bits, bits: Bits) -> None:
        """A shift by an unknown is a product with 1 shifted so, which one variable stands for."""
        one = binary.constant(1, len(word))
        power = tuple(binary.shift_down(self._circuit, one[::-1], amount, FALSE)[::-1])
        self._name(power)
        self._name(bits, Fact(times(self.word(word), self.word(power)), 1 << len(bits)))

    def _read_word_division(self, dividend: Bits, divisor: Bits, quotient: Bits, remainder: Bits) -> None:
        a, b = self.word(dividend), self.word(divisor)
        conditions = self._conditions(self._circuit.any_of(divisor))
        self._name(quotient)
        rest = weighted_sum([(1, a), (-1, times(self.word(quotient), b))])
        self._name(remainder, Fact(rest, 0, conditions))
        self._note_division(self.word(quotient), Residue(self.word(remainder), b, conditions), False)

    def _read_floor_division(
        self, dividend: Linear, divisor: Linear, quotient: Linear, remainder: Linear
    ) -> None:
        """This passes over the cases for the signs, which are how the clauses say it."""
        if len(remainder.terms) != 1 or next(iter(remainder.terms)) in self._values:
            return
        [(term, sign)] = remainder.terms.items()
        a, b = self._linear(dividend), self._linear(divisor)
        for each in quotient.terms:
            if isinstance(each, Selection) and each not in self._values:
                self._new_integer(each)
        q = self._linear(quotient)
        conditions = self._conditions(-atoms.is_zero(self._build, divisor))
        rest = weighted_sum([(1, a), (-1, times(q, b))], -remainder.constant)
        self._define(weighted_sum([(sign, self._new_integer(term))]), Fact(rest, 0, conditions))
        self._note_division(q, Residue(self._linear(remainder), b, conditions), divisor.bounds()[0] < 0)

    def _note_division(self, quotient: Polynomial, residue: Residue, signed: bool) -> None:
        remainder, divisor, conditions = residue
        gaps = [] if signed else [remainder, weighted_sum([(1, divisor), (-1, remainder)], -1)]
        self.bounds.append(
            [self.system.add_fact(Fact(gap, 0, conditions, Sign.NOT_NEGATIVE)) for gap in gaps]
        )
        self.system.residues.append(residue)
        if variables_of(residue.divisor):
            self.curved |= variables_of(quotient)

    def _conditions(self, gate: int) -> tuple[int, ...]:
        return () if self._circuit.resolve(gate) == TRUE else (self.literal(gate),)

    def _compare(self, gate: int, polynomial: Polynomial, modulus: int, is_equation: bool) -> None:
        if abs(gate) != TRUE and gate not in self._compared:
            self._compared.add(gate)
            self.comparisons.append(Comparison(gate, polynomial, modulus, is_equation))

    def _define(self, new: Polynomial, value: Fact) -> None:
        """`new` has a single variable, which is younger than all those of the value."""
        [variable] = variables_of(new)
        difference = weighted_sum([(1, new), (-1, value.polynomial)])
        self.system.definitions[variable] = self.system.add_fact(value._replace(polynomial=difference))
        self._leaves.discard(variable)
        for monomial in value.polynomial:
            if not self.curved.isdisjoint(monomial) or sum([~each & 1 for each in monomial]) > 1:
                self.curved.add(variable)

    def _choice(self, conditions: Sequence[int], cases: Sequence[Polynomial]) -> Polynomial | None:
        if len(cases) > MOST_CASES:
            return None
        flags = [self._flag(condition) for condition in conditions[:-1]]
        flags.append(weighted_sum([(-1, flag) for flag in flags], 1))
        return weighted_sum([(1, times(flag, case)) for flag, case in zip(flags, cases, strict=True)])

    def _name(self, word: Sequence[int], value: Fact | None = None) -> None:
        """Give a word a variable, unless its bits are those of an older one."""
        start = next((at for at, bit in enumerate(word) if abs(bit) != TRUE), len(word))
        bits = _trimmed(word[start:])
        if len(bits) < 2 or bits in self._values or self._longest_match(bits)[0] == len(bits):
            return
        variable = self._leaf(bits)
        self.words.append(tuple(word))
        self._starting.setdefault(abs(bits[0]), []).append(bits)
        if value is not None:
            self._define(weighted_sum([(1 << start, variable)], _highest(word[:start])), value)

    def word(self, word: Sequence[int]) -> Polynomial:
        bits = _trimmed(word)
        if bits not in self._values:
            parts, at = [], 0
            while at < len(bits):
                length, value = self._first_stretch(bits[at:])
                parts.append((1 << at, value))
                at += length
            self._values.setdefault(bits, weighted_sum(parts))
        return self._values[bits]

    def _first_stretch(self, bits: Bits) -> tuple[int, Polynomial]:
        """How many of the lowest bits belong together, and their value."""
        if abs(bits[0]) == TRUE:
            return 1, self._flag(bits[0])
        if bits in self._values:
            return len(bits), self._values[bits]
        length, whole = self._longest_match(bits)
        if length > 1:
            value = weighted_sum([(1, self._values[whole]), (-1 << length, self._leaf(whole[length:]))])
            return length, value if bits[0] == whole[0] else _complement(value, length)
        if converted := self._converted(bits):
            return converted
        ends = (at for at, bit in enumerate(bits) if at and (abs(bit) == TRUE or abs(bit) in self._starting))
        length = next(ends, len(bits))
        if bits[0] > 0:
            return length, self._leaf(bits[:length])
        return length, _complement(self._leaf(tuple([-bit for bit in bits[:length]])), length)

    def _longest_match(self, bits: Bits) -> tuple[int, Bits]:
        """The named word that starts most like these bits, or like their complement."""
        best: tuple[int, Bits] = 0, ()
        for whole in self._starting.get(abs(bits[0]), ())[:MOST_CASES]:
            sign = 1 if whole[0] == bits[0] else -1
            differing = (at for at, (a, b) in enumerate(zip(whole, bits, strict=False)) if a != sign * b)
            length = next(differing, min(len(whole), len(bits)))
            if length > best[0]:
                best = length, whole
        return best

    def _converted(self, bits: Bits) -> tuple[int, Polynomial] | None:
        """The lowest bits of an integer, as from `bits(…)`."""
        first = self._build.atoms.get(abs(bits[0]))
        if not isinstance(first, atoms.BitOf) or first.place or first.width < 2:
            return None
        whole = tuple(range(abs(bits[0]), abs(bits[0]) + first.width))  # stand-ins are made in a row
        if whole in self._values or tuple(map(abs, bits[:2])) != whole[:2]:
            return None
        fits = first.integer.low >= 0 and not first.integer.high >> first.width
        self._name(whole, Fact(self._integer(first.integer), 0 if fits else 1 << first.width))
        return self._first_stretch(bits)

    def _leaf(self, bits: Bits) -> Polynomial:
        if not bits or (len(bits) == 1 and bits[0] <= TRUE):
            return self._flag(bits[0] if bits else FALSE)
        if bits not in self._values:
            variable = self.system.add_variable(0, _highest(bits), boolean=len(bits) == 1)
            self._values[bits], self._sources[variable] = {(variable,): 1}, bits
            self._leaves.add(variable)
        return self._values[bits]

    def _flag(self, gate: int) -> Polynomial:
        value = ONE if abs(gate) == TRUE else self._leaf((abs(gate),))
        return value if gate > 0 else _complement(value, 1)

    def _bits_of(self, variable: int) -> Bits:
        bits = self._sources[variable]
        assert isinstance(bits, tuple)
        return bits

    def _linear(self, linear: Linear) -> Polynomial:
        parts = [(factor, self._integer(term)) for term, factor in linear.terms.items()]
        return weighted_sum(parts, linear.constant)

    def _integer(self, integer: Integer) -> Polynomial:
        if integer in self._values:
            return self._values[integer]
        if integer.size == 1:
            return weighted_sum([], integer.low)
        if isinstance(integer, Unsigned):
            return self.word(integer.binary()[1])
        if isinstance(integer, Sum):
            return self._values.setdefault(integer, self._linear(integer.linear))
        value = self._derivation(integer)
        variable = self._new_integer(integer)
        if value is not None:
            self._define(variable, Fact(value))
        if isinstance(integer, Remainder):
            quotient = self._integer(self._build.shared(Quotient, integer.operands))
            self._note_division(quotient, Residue(variable, self._integer(integer.operands[1])), False)
        return variable

    def _derivation(self, integer: Integer) -> Polynomial | None:
        operands = [self._integer(each) for each in integer.operands]
        if isinstance(integer, Product):
            return times(*operands) if prod(map(len, operands)) <= MOST_PAIRS else None
        if isinstance(integer, Selection):
            return self._choice(integer.conditions, operands)
        if isinstance(integer, Maximum) and len(operands) == 2:
            a, b = (each.linear if isinstance(each, Sum) else Linear({each: 1}) for each in integer.operands)
            # Ties go by the order of the terms, so that the max and the min of two share one condition.
            gap = a - b
            rises = not gap.terms or gap.terms[min(gap.terms, key=attrgetter("serial"))] > 0
            first = atoms.not_negative(self._build, gap if rises else gap - 1)
            return self._choice([first, -first], operands)
        if isinstance(integer, Remainder):
            quotient = self._integer(self._build.shared(Quotient, integer.operands))
            if integer.operands[0].size > MOST_PLAIN_DIVIDENDS:
                self.curved |= variables_of(quotient)
            return weighted_sum([(1, operands[0]), (-1, times(quotient, operands[1]))])
        return None

    def _new_integer(self, integer: Integer) -> Polynomial:
        variable = self.system.add_variable(integer.low, integer.high)
        self._values[integer], self._sources[variable] = {(variable,): 1}, integer
        return self._values[integer]


def _trimmed(bits: Sequence[int]) -> Bits:
    end = len(bits)
    while end and bits[end - 1] == FALSE:
        end -= 1
    return tuple(bits[:end])


def _highest(bits: Sequence[int]) -> int:
    return sum([1 << place for place, bit in enumerate(bits) if bit != FALSE])


def _complement(value: Polynomial, width: int) -> Polynomial:
    return weighted_sum([(-1, value)], (1 << width) - 1)


def _xor(a: Polynomial, b: Polynomial) -> Polynomial:
    return weighted_sum([(1, a), (1, b), (-2, times(a, b))])


def _mux(condition: Polynomial, then: Polynomial, otherwise: Polynomial) -> Polynomial:
    return weighted_sum([(1, times(condition, then)), (1, times(_complement(condition, 1), otherwise))])


_GATES: dict[Kind, Callable[[list[Polynomial]], Polynomial]] = {
    Kind.AND: lambda operands: reduce(times, operands),
    Kind.XOR: lambda operands: reduce(_xor, operands),
    Kind.CHOICE: lambda operands: _mux(*operands),
    Kind.MAJORITY: lambda operands: _mux(_xor(*operands[:2]), operands[2], operands[0]),
}
