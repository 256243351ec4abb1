"""Indexing and slicing, by constants and by variables."""

import re
from collections.abc import Callable, Sequence

from tollens.base.errors import TollensError
from tollens.circuit.gates import FALSE, TRUE
from tollens.cnf.names import Key
from tollens.compile.builder import Builder
from tollens.compile.integers import atoms
from tollens.compile.operations import symbols
from tollens.compile.operations.choosing import choose_if_any
from tollens.compile.operations.coerce import (
    as_constant,
    as_linear,
    as_symbolic,
    as_words,
    indices_of,
    items_of,
    keys_of,
    known,
    length_of,
    only_if,
    truth,
    unsigned,
)
from tollens.compile.operations.keys import depth_of
from tollens.compile.values import (
    Partial,
    Ragged,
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
PAIR_AS_INDEX = "a pair as an index is a slice, so it gives two rows"


def make_range(build: Builder, low: Value, high: Value) -> Value:
    if isinstance(low, str) and isinstance(high, str):
        return symbols.between(build, low, high)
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
    if isinstance(base, (Ragged, Symbolic)):
        return _index_varying(build, base, first, rest)
    if isinstance(base, str):
        base = list(base)
    if not is_listed(base) and not isinstance(base, Word):
        raise TollensError(
            f"{describe(base)} cannot be indexed", hint="there are more indices than dimensions"
        )
    if isinstance(base, Table) and base.keys and isinstance(base.keys[0], tuple) and first is not EVERY:
        depth, key_depth = depth_of(first), depth_of(base.keys[0])
        if depth == key_depth:
            return _by_tuple(build, base, first, rest)
        if depth < key_depth:
            parts = len(base.keys[0])
            if len(indices) < parts or any(part is EVERY for part in indices[:parts]):
                hint = "to go over some of them, write a loop with 'where'"
                raise TollensError(
                    f"this takes all parts of a tuple such as {spell(base.keys[0])}", hint=hint
                )
            return _by_tuple(build, base, list(indices[:parts]), indices[parts:])
    if first is EVERY or is_listed(first):
        return _slice(build, base, first, rest)
    first = unsigned(build, first)
    if isinstance(first, (int, str)):
        return _index(build, _item(base, first), rest)
    return _element(build, base, first, rest)


def _index_varying(build: Builder, base: Ragged | Symbolic, first: Value, rest: Sequence[Value]) -> Value:
    """An item of a list, or a character of a symbol, is undefined where that is too short."""
    if first is EVERY:
        raise TollensError("'*' needs a list of a fixed length", hint="write [… for item in …]")
    if isinstance(base, Ragged):
        return _index(
            build, [only_if(build, slot.value, [slot.guard]) for slot in base.packed], [first, *rest]
        )
    if is_listed(first):
        return [_index(build, base, [place, *rest]) for place in _sliced_by(build, first)]
    return _element(build, Table(base.symbols, list(base.symbols)), base, [first, *rest])


def _by_tuple(build: Builder, base: Table, chooser: Value, rest: Sequence[Value]) -> Value:
    if is_constant(chooser):
        return _index(build, _item(base, _as_key(build, chooser)), rest)
    return _one_of(build, base, base.keys, lambda key: _is_key(build, chooser, key), rest)


def _as_key(build: Builder, index: Value) -> Key:
    if is_listed(index):
        return tuple([_as_key(build, part) for part in items_of(build, index)])
    return index if isinstance(index, str) else int(unsigned(build, index))


def _is_key(build: Builder, chooser: Value, key: Key) -> int:
    conditions: list[int] = []
    chooser = known(chooser, conditions)
    if isinstance(key, tuple):
        if len(parts := items_of(build, chooser)) != len(key):
            return FALSE
        conditions += [_is_key(build, part, each) for part, each in zip(parts, key, strict=True)]
    elif isinstance(key, str):
        conditions.append(atoms.is_zero(build, as_symbolic(build, chooser).code - build.code_of(key)))
    else:
        conditions.append(atoms.is_zero(build, as_linear(build, unsigned(build, chooser)) - key))
    return build.circuit.all_of(conditions)


def _sliced_by(build: Builder, keys: Value) -> list[Value]:
    if not is_constant(keys):
        hint = "write a list of single items: [a[i], a[j]]; one item of a grid is a[r, c]"
        raise TollensError("a slice must be constant", hint=hint)
    return items_of(build, keys)


def _slice(build: Builder, base: Value, keys: Value, rest: Sequence[Value]) -> Value:
    chosen = indices_of(base) if keys is EVERY else keys
    if isinstance(chosen, range) and chosen:  # so that a runaway slice fails for its range, not its size
        _item(base, chosen[0]), _item(base, chosen[-1])
    if isinstance(base, Word):
        places = [as_constant(place, "the place of a bit") for place in _sliced_by(build, chosen)]
        if not places:
            raise TollensError("this slice is empty, but a bit-vector has at least one bit")
        bits = [base.bits[_place(base, place)] for place in places]
        return _index(build, Word(bits, base.constant), rest)
    items = [_index(build, base, [key, *rest]) for key in _sliced_by(build, chosen)]
    if isinstance(keys, list) and len(keys) == 2 and not rest and not is_listed(keys[0]):
        _warn_if_cell(build, items)
    return base.holding(items) if keys is EVERY and isinstance(base, Table) else items


def _warn_if_cell(build: Builder, rows: Sequence[Value]) -> None:
    """`g[cell]` reads like one cell of a grid. `g[[1, 3]]` does not."""
    if all(map(is_listed, rows)) and build.at and not re.search(r"\[\s*\[", build.at.text):
        hint = "for one cell, take the pair apart and write g[r, c]; for two rows, write g[rows, *]"
        build.warn(PAIR_AS_INDEX, hint)


def _item(base: Value, key: Key) -> Value:
    place = _place(base, key)
    if isinstance(base, Word):
        return truth(base.bits[place], base.constant)
    return base.items[place] if isinstance(base, Table) else base[place]


def _place(base: Value, key: Key) -> int:
    keys = keys_of(base)
    if _has_text_keys(base) and isinstance(key, int):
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
    elif key == -1 and keys and isinstance(keys, range) and keys.start == 1:
        hint += "; the last item is x[len(x)]"
    raise Undefined(f"index {spell(key)} is out of range", hint=hint)


def _has_text_keys(base: Value) -> bool:
    return isinstance(base, Table) and base.is_object and bool(base.keys) and isinstance(base.keys[0], str)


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
    if _has_text_keys(base) and not isinstance(chooser, Symbolic):
        keys = [int(key) for key in keys if re.fullmatch("0|-?[1-9][0-9]*", key)] or keys
    _check_kind(keys, isinstance(chooser, Symbolic))
    number = chooser.code if isinstance(chooser, Symbolic) else as_linear(build, chooser)

    def is_chosen(key: int | str) -> int:
        return atoms.is_zero(build, number - (build.code_of(key) if isinstance(key, str) else key))

    def any_is_chosen() -> int | None:
        if isinstance(keys, range):
            ends = atoms.not_negative(build, number - keys[0]), atoms.not_negative(build, -number + keys[-1])
            return build.circuit.both(*ends)
        return TRUE if isinstance(chooser, Symbolic) and set(chooser.symbols) <= set(keys) else None

    return _one_of(build, base, keys, is_chosen, rest, any_is_chosen)


def _one_of(
    build: Builder,
    base: Value,
    keys: Sequence[Value],
    is_chosen: Callable[[Value], int],
    rest: Sequence[Value],
    any_is_chosen: Callable[[], int | None] = lambda: None,  # a cheaper literal than the "or" of them all
) -> Value:
    if rest and is_listed(base):
        base = _with_one_width(build, base)
    conditions, values, failure = [], [], Undefined("the index is out of range: there are no items")
    for key in keys:
        try:
            values.append(_index(build, _item(base, key), rest))
        except Undefined as error:  # a row that is too short
            failure = error
        else:
            conditions.append(is_chosen(key))
    if not values:
        raise failure
    return choose_if_any(build, conditions, values, any_is_chosen() if len(values) == len(keys) else None)
