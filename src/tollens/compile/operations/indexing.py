"""Indexing and slicing, by constants and by variables."""

import re
from collections.abc import Sequence

from tollens.base.errors import TollensError
from tollens.circuit.gates import FALSE, TRUE
from tollens.compile.builder import Builder
from tollens.compile.integers import atoms
from tollens.compile.operations.choosing import choose
from tollens.compile.operations.coerce import (
    as_constant,
    as_linear,
    as_words,
    items_of,
    keys_of,
    known,
    length_of,
    only_if,
    truth,
    unsigned,
)
from tollens.compile.values import (
    Partial,
    Symbolic,
    Table,
    Undefined,
    Value,
    Word,
    describe,
    is_constant,
    is_listed,
    spell,
)

EVERY = object()  # the * of x[*, c]
BRACKET = object()  # between the indices of x[i][j]


def make_range(build: Builder, low: Value, high: Value) -> range:
    for end in (low, high):
        if not is_constant(end) and not is_listed(end):
            hint = "go over every possible value, and filter with 'where'"
            raise TollensError(
                "the ends of this range must be constant, but one depends on a variable", hint=hint
            )
    return range(as_constant(low, "the end of a range"), as_constant(high, "the end of a range") + 1)


def index(build: Builder, base: Value, indices: Sequence[Value]) -> Value:
    """x[i][j] is x[i, j] as long as no slice is taken: after one, the next bracket indexes the slice."""
    group = []
    for item in indices:
        if item is not BRACKET:
            group.append(item)
        elif any(earlier is EVERY or is_listed(earlier) for earlier in group):
            base, group = _index(build, base, group), []
    return _index(build, base, group)


def _index(build: Builder, base: Value, indices: Sequence[Value]) -> Value:
    if not indices:
        return base
    first, rest = indices[0], indices[1:]
    if isinstance(base, Partial) or isinstance(first, Partial):
        conditions: list[int] = []
        return only_if(
            build, _index(build, known(base, conditions), [known(first, conditions), *rest]), conditions
        )
    if not is_listed(base) and not isinstance(base, Word):
        raise TollensError(
            f"{describe(base)} cannot be indexed", hint="there are more indices than dimensions"
        )
    if first is EVERY or is_listed(first):
        return _slice(build, base, first, rest)
    first = unsigned(build, first)
    if isinstance(first, (int, str)):
        return _index(build, _item(base, first), rest)
    return _element(build, base, first, rest)


def _slice(build: Builder, base: Value, keys: Value, rest: Sequence[Value]) -> Value:
    if keys is not EVERY and not is_constant(keys):
        raise TollensError("a slice must be constant", hint="write a list of single items: [a[i], a[j]]")
    chosen = keys_of(base) if keys is EVERY else keys
    if isinstance(chosen, range) and chosen:  # so that a runaway slice fails for its range, not its size
        _item(base, chosen[0]), _item(base, chosen[-1])
    if isinstance(base, Word):
        places = [as_constant(place, "the place of a bit") for place in items_of(build, chosen)]
        if not places:
            raise TollensError("this slice is empty, but a bit-vector has at least one bit")
        bits = [base.bits[_place(base, place)] for place in places]
        return _index(build, Word(bits, base.constant), rest)
    items = [_index(build, base, [key, *rest]) for key in items_of(build, chosen)]
    return base.holding(items) if keys is EVERY and isinstance(base, Table) else items


def _item(base: Value, key: int | str) -> Value:
    place = _place(base, key)
    if isinstance(base, Word):
        return truth(base.bits[place], base.constant)
    return base.items[place] if isinstance(base, Table) else base[place]


def _place(base: Value, key: int | str) -> int:
    keys = keys_of(base)
    if isinstance(base, Table) and base.is_object and isinstance(key, int):
        key = str(int(key))  # JSON has no other keys than text
    _check_kind(keys, isinstance(key, str))
    if not isinstance(keys, range):
        if key in base.places:
            return base.places[key]
    elif isinstance(key, int) and int(key) in keys:
        return key - keys.start
    hint = f"the indices are {spell(keys)}" if keys else "there are no items"
    if key == 0 and keys and not isinstance(base, (Table, Word)):
        hint = f"lists count from 1: {hint}"
    raise Undefined(f"index {spell(key)} is out of range", hint=hint)


def _check_kind(keys: Sequence[Value], symbolic: bool) -> None:
    if keys and isinstance(keys[0], str) != symbolic:
        message = f"the index is a {'symbol' if symbolic else 'number'}, but the indices are {spell(keys)}"
        raise TollensError(message)


def _with_one_width(build: Builder, base: Value) -> Value:
    """The items as bit-vectors if any is one, since a constant among them has bits too."""
    items = items_of(build, base)
    if not (words := as_words([known(item, []) for item in items])):
        return base
    items = [
        Partial(word, item.defined) if isinstance(item, Partial) else word
        for item, word in zip(items, words, strict=True)
    ]
    return base.holding(items) if isinstance(base, Table) else items


def _element(build: Builder, base: Value, chooser: Value, rest: Sequence[Value]) -> Value:
    keys = keys_of(base)
    build.check_length(length_of(keys))
    if isinstance(base, Table) and base.is_object and not isinstance(chooser, Symbolic):
        keys = [int(key) for key in keys if re.fullmatch("0|-?[1-9][0-9]*", key)] or keys
    _check_kind(keys, isinstance(chooser, Symbolic))
    number = chooser.code if isinstance(chooser, Symbolic) else as_linear(build, chooser)
    if rest and is_listed(base):
        base = _with_one_width(build, base)
    conditions, values, failure = [], [], Undefined("the index is out of range: there are no items")
    for key in keys:
        try:
            values.append(_index(build, _item(base, key), rest))
        except Undefined as error:  # a row that is too short
            failure = error
        else:
            conditions.append(
                atoms.is_zero(build, number - (build.code_of(key) if isinstance(key, str) else key))
            )
    if not values:
        raise failure
    if isinstance(keys, range) and len(values) == len(keys):
        ends = atoms.not_negative(build, number - keys[0]), atoms.not_negative(build, -number + keys[-1])
        defined = build.circuit.both(*ends)
    elif isinstance(chooser, Symbolic) and len(values) == len(keys) and set(chooser.symbols) <= set(keys):
        defined = TRUE
    else:
        defined = build.circuit.any_of(conditions)
    # Where the index is out of range any item will do, but exactly one must be chosen.
    spare = next((at for at, condition in enumerate(conditions) if condition != FALSE), 0)
    conditions[spare] = build.circuit.either(conditions[spare], -defined)
    return only_if(build, choose(build, conditions, values, digits=False), [defined])
