"""Functions over any mix of values, lists and arrays: sum, product, count, min, max and distinct."""

from collections.abc import Sequence
from itertools import combinations

from tollens.base.errors import TollensError
from tollens.circuit.gates import TRUE
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.integers import atoms, derived
from tollens.compile.integers.global_atoms import Distinct
from tollens.compile.integers.linear import Linear, combine
from tollens.compile.operations import arithmetic, symbols
from tollens.compile.operations.choosing import choose, choose_if_any
from tollens.compile.operations.coerce import (
    as_linear,
    as_symbolic,
    as_words,
    flatten,
    only_if,
    truth,
    unsigned,
)
from tollens.compile.operations.logic import literals_in
from tollens.compile.values import (
    Bit,
    Choice,
    Guarded,
    Symbolic,
    Table,
    Undefined,
    Value,
    Word,
    is_constant,
    is_listed,
)

ROWS_TAKEN_APART = (
    "'distinct' takes rows and tuples apart, and compares their single values",
    "for rows that differ, 'use lists' and write all(a != b for (a, b) in combinations(rows, 2))",
)


def total(build: Builder, *values: Value) -> Value:
    conditions: list[int] = []
    leaves = flatten(build, list(values), conditions)
    if leaves and all([type(leaf) is Guarded and type(leaf.value) is int for leaf in leaves]):  # noqa: C419
        return only_if(build, _weight_of(build, leaves), conditions)
    addends: list[Value] = [leaf.value if isinstance(leaf, Guarded) else leaf for leaf in leaves]
    addends[:] = as_words(addends) or addends
    for at, leaf in enumerate(leaves):
        if isinstance(leaf, Guarded):
            addend = addends[at]
            if isinstance(addend, Bit):
                addends[at] = Bit(build.circuit.both(leaf.guard, addend.literal))
            else:
                addends[at] = choose(build, [leaf.guard, -leaf.guard], [addend, 0], digits=False)
    return only_if(build, arithmetic.add(build, [1] * len(addends), addends), conditions)


def _weight_of(build: Builder, leaves: Sequence[Guarded]) -> Choice:
    """The commonest sum by far: constants, each under a condition."""
    parts = [(leaf.value, derived.from_literal(build, leaf.guard)) for leaf in leaves if leaf.value]
    negative = sum([weight for weight, _ in parts if weight < 0])
    return Choice(combine(parts), negative, sum([weight for weight, _ in parts]) - negative)


def product(build: Builder, *values: Value) -> Value:
    conditions: list[int] = []
    factors, guards = _apart(flatten(build, list(values), conditions))
    factors = as_words(factors) or factors
    result: Value = 1
    for factor in _or_else(build, factors, guards, [1] * len(factors)):
        result = arithmetic.calculate(build, "*", result, factor)
    return only_if(build, result, conditions)


def _apart(leaves: list[Value]) -> tuple[list[Value], list[int]]:
    """The values, and if a variable `where` may leave any out, the literal that selects each."""
    if Guarded not in map(type, leaves):
        return leaves, []
    guards = [leaf.guard if isinstance(leaf, Guarded) else TRUE for leaf in leaves]
    return [leaf.value if isinstance(leaf, Guarded) else leaf for leaf in leaves], guards


def _or_else(
    build: Builder, values: Sequence[Value], guards: list[int], others: Sequence[Value]
) -> list[Value]:
    """Each value where it is selected, and elsewhere a stand-in that makes no difference."""
    cases = zip(guards, values, others, strict=False)
    return [choose(build, [guard, -guard], pair, digits=False) for guard, *pair in cases] or list(values)


def count(build: Builder, *values: Value) -> Value:
    conditions: list[int] = []
    try:
        literals, constant = literals_in(build, list(values), conditions)
    except TollensError as error:
        error.hint = "count(…) counts true Booleans, as in count(v = 3 for v in xs); sum(…) adds numbers"
        raise
    ones = [(1, derived.from_literal(build, literal)) for literal in literals]
    return only_if(build, literals.count(TRUE) if constant else combine(ones), conditions)


def largest(build: Builder, *values: Value) -> Value:
    return _extreme(build, 1, list(values))


def smallest(build: Builder, *values: Value) -> Value:
    return _extreme(build, -1, list(values))


def _extreme(build: Builder, sign: int, values: list[Value]) -> Value:
    conditions: list[int] = []
    leaves, guards = _apart(flatten(build, values, conditions))
    if not leaves:
        raise Undefined(f"there is no {'largest' if sign > 0 else 'smallest'} of no values")
    if guards:
        conditions.append(build.circuit.any_of(guards))
    result: Value
    if words := as_words(leaves):
        best, *others = _or_else(build, words, guards, [0 if sign > 0 else -1] * len(words))
        for word in others:
            keeps = binary.at_least(build.circuit, *(best.bits, word.bits)[::sign])
            best = Word(binary.choose(build.circuit, keeps, best.bits, word.bits))
        result = Word(best.bits, is_constant(leaves) and not guards)
    elif all(isinstance(leaf, int) for leaf in leaves) and not guards:
        result = sign * max([sign * leaf for leaf in leaves])
    elif any(isinstance(leaf, (str, Symbolic)) for leaf in leaves):
        ranks, places = symbols.ranks(build, leaves)
        if is_constant(leaves) and not guards:
            result = max(places, key=lambda symbol: sign * places[symbol])
        else:
            rank = _extreme_number(build, sign, ranks, guards)
            cases = [atoms.is_zero(build, rank - place) for place in places.values()]
            result = choose_if_any(build, cases, list(places), TRUE)
    else:
        result = _extreme_number(build, sign, [as_linear(build, leaf) for leaf in leaves], guards)
    return only_if(build, result, conditions)


def _extreme_number(build: Builder, sign: int, numbers: list[Linear], guards: list[int]) -> Linear:
    numbers = [number * sign for number in numbers]
    if guards:
        least = min([number.bounds()[0] for number in numbers])
        numbers = _or_else(build, numbers, guards, [least] * len(numbers))
    return derived.maximum(build, numbers) * sign


def distinct(build: Builder, *values: Value) -> Value:
    conditions: list[int] = []
    leaves, guards = _apart(flatten(build, list(values), conditions))
    constant = is_constant(leaves) and not guards
    words = as_words(leaves)
    if words and not constant and 1 << len(words[0].bits) <= 2 * len(words):
        leaves = [unsigned(build, word) for word in words]  # values are scarce, so they are worth counting
    elif words:
        build.check_gates(0 if constant else len(words) ** 2 // 2 * len(words[0].bits))
        clashes = [binary.equal(build.circuit, a.bits, b.bits) for a, b in combinations(words, 2)]
        if guards:
            selected = zip(clashes, combinations(guards, 2), strict=True)
            clashes = [build.circuit.all_of([clash, *both]) for clash, both in selected]
        return only_if(build, truth(-build.circuit.any_of(clashes), constant), conditions)
    numbers = as_numbers(build, leaves)
    if constant:
        return only_if(build, len({number.constant for number in numbers}) == len(numbers), conditions)
    if guards:  # each that is left out takes a value of its own
        least = min([number.bounds()[0] for number in numbers])
        numbers = _or_else(build, numbers, guards, range(least - len(numbers), least))
    items = [derived.as_integer(build, number) for number in numbers]
    build.check_gates(min(sum([item.size for item in items]), len(items) ** 2))  # by values, or by pairs
    if _are_rows(values) and max(item.high for item in items) - min(item.low for item in items) + 1 < len(
        items
    ):
        build.warn(*ROWS_TAKEN_APART)
    atom = Distinct(build, items)
    return only_if(build, Bit(build.stand_in(atom) if len(numbers) > 1 else TRUE), conditions)


def _are_rows(values: Sequence[Value]) -> bool:
    rows = values[0] if len(values) == 1 and isinstance(values[0], list) else values
    return len(rows) > 1 and all(
        is_listed(row) and len(row.items if isinstance(row, Table) else row) for row in rows
    )


def as_numbers(build: Builder, values: list[Value]) -> list[Linear]:
    """Numbers as they are, or symbols by their codes."""
    if any(isinstance(value, (str, Symbolic)) for value in values):
        return [as_symbolic(build, value).code for value in values]
    return [as_linear(build, value) for value in values]
