"""Comparisons and `in`. With anything undefined in it, a comparison is false."""

import operator as python
from collections.abc import Sequence

from tollens.base.errors import TollensError
from tollens.circuit.gates import FALSE, TRUE
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.integers import atoms
from tollens.compile.integers.derived import as_integer, from_literal
from tollens.compile.integers.global_atoms import InTable
from tollens.compile.integers.integer import Integer
from tollens.compile.integers.linear import Linear, combine
from tollens.compile.operations import symbols, tuples
from tollens.compile.operations.choosing import choose, slots_of
from tollens.compile.operations.coerce import (
    SUSPECT_DEPTH,
    as_linear,
    as_literal,
    as_symbolic,
    as_words,
    check_cells,
    flatten,
    items_of,
    known,
    members_of,
    only_if,
    truth,
    unsigned,
)
from tollens.compile.values import (
    Bit,
    Guarded,
    Ragged,
    Symbolic,
    Table,
    Value,
    Word,
    describe,
    is_boolean,
    is_constant,
    is_listed,
    spell,
)

_ON_CONSTANTS = {
    "=": python.eq,
    "!=": python.ne,
    "<": python.lt,
    "<=": python.le,
    ">": python.gt,
    ">=": python.ge,
}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


class Interval:
    """A range on the right of `in`: the one place where its ends may depend on variables."""

    def __init__(self, low: Value, high: Value) -> None:
        self.low = low
        self.high = high


def interval(build: Builder, low: Value, high: Value) -> Value:
    if not any(isinstance(known(end, []), (str, Symbolic)) for end in (low, high)):
        return Interval(low, high)
    if not (isinstance(low, str) and isinstance(high, str)):
        raise TollensError("a range of symbols has a constant symbol at each end", hint="write a <= x <= b")
    return symbols.between(build, low, high)


def compare(build: Builder, operator: str, left: Value, right: Value) -> Value:
    if isinstance(left, (Linear, int)) and isinstance(right, (Linear, int)) and operator in _ON_CONSTANTS:
        if not isinstance(left, int):
            if isinstance(right, int) and len(left.terms) == 1:
                return build.shared(_against, operator, right - left.constant, *left.terms.items())
            return Bit(_against_zero(build, operator, left - right))
        if isinstance(right, int):
            return _ON_CONSTANTS[operator](left, right)
        return compare(build, _MIRRORED.get(operator, operator), right, left)
    if (answer := tuples.decided(build, operator, left, right)) is not None:
        return answer
    conditions: list[int] = []
    if isinstance(right, Interval):
        literal = _in_interval(build, left, right, conditions) * (1 if operator == "in" else -1)
        right = [right.low, right.high]
    elif operator in ("in", "not in"):
        literal = _is_member(build, left, right, conditions) * (1 if operator == "in" else -1)
    else:
        literal = _relation(build, operator, _pairs(build, left, right, conditions))
    return only_if(build, truth(literal, is_constant(left) and is_constant(right)), conditions)


def _against(build: Builder, operator: str, constant: int, term: tuple[Integer, int]) -> Bit:
    """Loops make the same comparison of one integer with a constant again and again."""
    return Bit(_against_zero(build, operator, Linear(dict([term]), -constant)))


def _against_zero(build: Builder, operator: str, difference: Linear) -> int:
    if operator in ("=", "!="):
        return atoms.is_zero(build, difference) * (1 if operator == "=" else -1)
    at_least = atoms.not_negative(build, difference if operator in (">=", "<") else difference - 1)
    return at_least if operator in (">=", ">") else -at_least


def _pairs(
    build: Builder, left: Value, right: Value, conditions: list[int], depth: int = 0
) -> list[tuple[Value, Value]]:
    """The single values of the two sides, matched up."""
    left, right = known(left, conditions), known(right, conditions)
    are_lists = [is_listed(side) or isinstance(side, Ragged) for side in (left, right)]
    if not any(are_lists):
        return [(left, right)]
    if not all(are_lists):
        hint = "'in' looks for a value in a list, and forall compares each item"
        raise TollensError(f"cannot compare {describe(left)} with {describe(right)}", hint=hint)
    if isinstance(left, Ragged) or isinstance(right, Ragged):
        return _ragged_pairs(build, left, right, conditions)
    if depth == SUSPECT_DEPTH:
        check_cells(build, left)
    ours, theirs = items_of(build, left), items_of(build, right)
    if len(ours) != len(theirs):
        raise TollensError(f"cannot compare a list of {len(ours)} items with one of {len(theirs)}")
    if all(isinstance(side, Table) and side.is_object for side in (left, right)):
        if left.places.keys() != right.places.keys():
            raise TollensError("cannot compare objects with different keys")
        theirs = [theirs[right.places[key]] for key in left.keys]
    pairs = []
    for a, b in zip(ours, theirs, strict=True):
        pairs += _pairs(build, a, b, conditions, depth + 1)
        if len(pairs) > build.limits.variables:
            build.check_length(len(pairs))
    return pairs


def _ragged_pairs(
    build: Builder, left: Value, right: Value, conditions: list[int]
) -> list[tuple[Value, Value]]:
    """The items as far as both lists go, and then their lengths."""
    flatten(build, [left, right], conditions)  # for what must be defined
    rows, pairs = (slots_of(build, left), slots_of(build, right)), []
    for ours, theirs in zip(*rows, strict=False):
        both = build.circuit.both(ours.guard, theirs.guard)
        for a, b in _pairs(build, ours.value, theirs.value, []):
            pairs.append((choose(build, [both, -both], [a, b], digits=True), b))
    lengths = [combine([(1, from_literal(build, slot.guard)) for slot in row]) for row in rows]
    return [*pairs, (lengths[0], lengths[1])]


def _relation(build: Builder, operator: str, pairs: Sequence[tuple[Value, Value]]) -> int:
    circuit = build.circuit
    if operator in ("=", "!="):
        return circuit.all_of([equal(build, a, b) for a, b in pairs]) * (1 if operator == "=" else -1)
    if operator in ("<", ">="):
        pairs = [(b, a) for a, b in pairs]
    at_most = TRUE  # lexicographically, from the last pair back
    for a, b in reversed(pairs):
        less = FALSE if at_most == TRUE else -at_least(build, a, b)
        at_most = circuit.both(at_least(build, b, a), circuit.either(less, at_most))
    return at_most if operator in ("<=", ">=") else -at_most


def equal(build: Builder, a: Value, b: Value) -> int:
    if words := as_words([a, b]):
        build.check_gates()
        literal = binary.equal(build.circuit, words[0].bits, words[1].bits)
        build.arithmetic.append(("=", words[0].bits, words[1].bits, literal))
        return literal
    if is_boolean(a) and is_boolean(b):
        return -build.circuit.xor(as_literal(a), as_literal(b))
    if isinstance(a, (str, Symbolic)) or isinstance(b, (str, Symbolic)):
        _warn_if_foreign(build, a, b)
        _warn_if_foreign(build, b, a)
        return atoms.is_zero(build, as_symbolic(build, a).code - as_symbolic(build, b).code)
    return atoms.is_zero(build, as_linear(build, a) - as_linear(build, b))


def at_least(build: Builder, a: Value, b: Value) -> int:
    if words := as_words([a, b]):
        build.check_gates()
        return binary.at_least(build.circuit, words[0].bits, words[1].bits)
    if is_boolean(a) and is_boolean(b):
        return build.circuit.either(as_literal(a), -as_literal(b))
    if isinstance(a, (str, Symbolic)) or isinstance(b, (str, Symbolic)):
        if isinstance(a, str) and a == b:
            return TRUE
        a, b = symbols.ranks(build, [a, b])[0]
    return atoms.not_negative(build, as_linear(build, a) - as_linear(build, b))


def _warn_if_foreign(build: Builder, variable: Value, symbol: Value) -> None:
    if isinstance(variable, Symbolic) and isinstance(symbol, str) and symbol not in variable.symbols:
        hint = f"it is one of {spell(list(variable.symbols))}"
        build.warn(f"{spell(symbol)} is outside the variable's domain, so the two are never equal", hint)


def _in_interval(build: Builder, value: Value, interval: Interval, conditions: list[int]) -> int:
    low, value, high = (
        unsigned(build, known(item, conditions)) for item in (interval.low, value, interval.high)
    )
    return build.circuit.both(at_least(build, value, low), at_least(build, high, value))


def _is_member(build: Builder, value: Value, collection: Value, conditions: list[int]) -> int:
    collection = known(collection, conditions)
    if isinstance(collection, (str, Symbolic)) and isinstance(value, str) and len(value) != 1:
        hint = "for one of several symbols, write a list"
        raise TollensError(f"'in' looks for one character in a symbol, not for {spell(value)}", hint=hint)
    collection = symbols.characters(build, collection)
    if isinstance(collection, Ragged):
        return _is_in_ragged(build, value, collection, conditions)
    members = members_of(collection)
    if isinstance(members, range):
        return _in_interval(build, value, Interval(members.start, members.stop - 1), conditions)
    if type(value) in (int, str) and all(type(member) is type(value) for member in members):
        return TRUE if value in members else FALSE
    columns = flatten(build, [value], conditions)
    rows = [_pairs(build, value, member, conditions) for member in members]
    if any(len(row) != len(columns) for row in rows) or Guarded in map(type, columns):  # a length varies
        return build.circuit.any_of([_relation(build, "=", row) for row in rows])
    if rows and (table := _as_table(build, columns, [[cell for _, cell in row] for row in rows])):
        return build.stand_in(table)
    if words := as_words([*columns, *[row[0][1] for row in rows]] if len(columns) == 1 else []):
        rows = [[(words[0], word)] for word in words[1:]]
    return build.circuit.any_of([_relation(build, "=", row) for row in rows])


def _is_in_ragged(build: Builder, value: Value, row: Ragged, conditions: list[int]) -> int:
    flatten(build, [value, row], conditions)  # for what must be defined
    plain = [known(each, []) for each in (value, *[item.value for item in row.items])]
    value, *members = as_words(plain) or plain
    matches = [_relation(build, "=", _pairs(build, value, member, [])) for member in members]
    return build.circuit.any_of(
        [build.circuit.both(item.guard, match) for item, match in zip(row.items, matches, strict=True)]
    )


def _as_table(build: Builder, columns: Sequence[Value], rows: Sequence[Sequence[Value]]) -> InTable | None:
    """A table constraint, if the rows are plain constants that match integers or symbols."""
    if not any(isinstance(column, (Linear, Symbolic)) for column in columns):
        return None
    items = []
    for column, cells in zip(columns, zip(*rows, strict=True), strict=True):
        symbolic = isinstance(column, (str, Symbolic))
        if isinstance(column, Word) or not all(isinstance(cell, str if symbolic else int) for cell in cells):
            return None
        for cell in cells if symbolic else ():
            _warn_if_foreign(build, column, cell)
        items.append(
            as_integer(build, as_symbolic(build, column).code if symbolic else as_linear(build, column))
        )
    numbers = [
        tuple([build.code_of(cell) if isinstance(cell, str) else int(cell) for cell in row]) for row in rows
    ]
    return InTable(build, items, list(dict.fromkeys(numbers)))
