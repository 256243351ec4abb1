"""Functions over any mix of values, lists and arrays: sum, count, min, max and distinct."""

from itertools import combinations

from tollens.base.errors import TollensError
from tollens.circuit.gates import TRUE
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.integers import derived
from tollens.compile.integers.global_atoms import Distinct
from tollens.compile.integers.linear import Linear, combine
from tollens.compile.operations import arithmetic
from tollens.compile.operations.choosing import choose
from tollens.compile.operations.coerce import as_linear, as_symbolic, as_words, flatten, only_if, truth
from tollens.compile.operations.logic import literals_in
from tollens.compile.values import Bit, Guarded, Symbolic, Undefined, Value, Word, is_constant


def total(build: Builder, *values: Value) -> Value:
    conditions: list[int] = []
    leaves = flatten(build, list(values), conditions)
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


def count(build: Builder, *values: Value) -> Value:
    conditions: list[int] = []
    try:
        literals, constant = literals_in(build, list(values), conditions)
    except TollensError as error:
        error.hint = "count(…) counts true Booleans; sum(…) adds numbers, and len(…) counts items"
        raise
    ones = [(1, derived.from_literal(build, literal)) for literal in literals]
    return only_if(build, literals.count(TRUE) if constant else combine(ones), conditions)


def largest(build: Builder, *values: Value) -> Value:
    return _extreme(build, 1, list(values))


def smallest(build: Builder, *values: Value) -> Value:
    return _extreme(build, -1, list(values))


def _extreme(build: Builder, sign: int, values: list[Value]) -> Value:
    conditions: list[int] = []
    leaves = _unguarded(flatten(build, values, conditions))
    if not leaves:
        raise Undefined(f"there is no {'largest' if sign > 0 else 'smallest'} of no values")
    result: Value
    if words := as_words(leaves):
        best = words[0].bits
        for word in words[1:]:
            keeps = binary.at_least(build.circuit, *(best, word.bits)[::sign])
            best = binary.choose(build.circuit, keeps, best, word.bits)
        result = Word(best, is_constant(leaves))
    elif all(isinstance(leaf, int) for leaf in leaves):
        result = sign * max([sign * leaf for leaf in leaves])
    else:
        result = derived.maximum(build, [as_linear(build, leaf) * sign for leaf in leaves]) * sign
    return only_if(build, result, conditions)


def distinct(build: Builder, *values: Value) -> Value:
    conditions: list[int] = []
    leaves = _unguarded(flatten(build, list(values), conditions))
    constant = is_constant(leaves)
    if words := as_words(leaves):
        build.check_gates(0 if constant else len(words) ** 2 // 2 * len(words[0].bits))
        clashes = [binary.equal(build.circuit, a.bits, b.bits) for a, b in combinations(words, 2)]
        return only_if(build, truth(-build.circuit.any_of(clashes), constant), conditions)
    numbers = as_numbers(build, leaves)
    if constant:
        return only_if(build, len({number.constant for number in numbers}) == len(numbers), conditions)
    items = [derived.as_integer(build, number) for number in numbers]
    build.check_gates(min(sum([item.size for item in items]), len(items) ** 2))  # by values, or by pairs
    atom = Distinct(build, items)
    return only_if(build, Bit(build.stand_in(atom) if len(numbers) > 1 else TRUE), conditions)


def _unguarded(leaves: list[Value]) -> list[Value]:
    if any(type(leaf) is Guarded for leaf in leaves):
        hint = "all, any, sum, count, len, 'in' and quantifiers can take it"
        raise TollensError("the length of this list depends on a variable", hint=hint)
    return leaves


def as_numbers(build: Builder, values: list[Value]) -> list[Linear]:
    """Numbers as they are, or symbols by their codes."""
    if any(isinstance(value, (str, Symbolic)) for value in values):
        return [as_symbolic(build, value).code for value in values]
    return [as_linear(build, value) for value in values]
