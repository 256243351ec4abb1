"""Lists made from lists: `+`, sets, objects, zip, enumerate, reversed and sorted; and position."""

from collections.abc import Sequence
from functools import cmp_to_key

from tollens.base.errors import TollensError
from tollens.circuit.gates import TRUE
from tollens.compile.builder import Builder
from tollens.compile.operations.choosing import choose_if_any, sifted, slots_of
from tollens.compile.operations.coerce import (
    as_literal,
    check_cells,
    items_of,
    keys_of,
    length_of,
    members_of,
)
from tollens.compile.operations.comparison import compare
from tollens.compile.operations.keys import check_alike, key_of
from tollens.compile.operations.symbols import Orders, characters
from tollens.compile.values import (
    Bit,
    Guarded,
    Ragged,
    Table,
    Undefined,
    Value,
    describe,
    from_key,
    is_constant,
    is_listed,
    spell,
    to_data,
)


def _listed(build: Builder, value: Value) -> Value:
    """What a loop would go over, as a list, a range or a `Ragged`."""
    value = characters(build, value)
    return value if isinstance(value, Ragged) else members_of(value)


def _items(build: Builder, value: Value) -> list[Value]:
    return value.items if isinstance(value, Ragged) else items_of(build, value)


def join(build: Builder, values: Sequence[Value]) -> Value:
    items: list[Value] = []
    for value in values:
        if not (is_listed(value) or isinstance(value, Ragged)) or _is_object(value):
            hint = "put a single item in brackets, as in xs + [x]; sum(…) adds up a list"
            raise TollensError(f"'+' joins a list only to another, not to {describe(value)}", hint=hint)
        items += _items(build, value)
        build.check_length(len(items))
    return sifted(build, items)


def _is_object(value: Value) -> bool:
    return isinstance(value, Table) and value.is_object


def _constants(build: Builder, value: Value, what: str, hint: str | None = None) -> dict[int, Value]:
    """Each item in a form that can be hashed and compared, by its place."""
    if not is_constant(value):
        raise TollensError(f"{what} must be constant, but this depends on a variable", hint=hint)
    check_cells(build, value)
    return dict(enumerate([_frozen(build, item) for item in items_of(build, value)]))


def _frozen(build: Builder, value: Value) -> Value:
    if _is_object(value):
        raise TollensError("an object cannot be sorted, nor be in a set")
    return (
        tuple([_frozen(build, item) for item in items_of(build, value)])
        if is_listed(value)
        else to_data(value)
    )


def make_set(build: Builder, items: Value) -> Value:
    hint = "a list, in square brackets, may hold variables; count(v in xs for v in D) counts its values"
    frozen = _constants(build, items, "a set", hint)
    first = {item: place for place, item in reversed(frozen.items())}
    return [items[place] for place in sorted(first.values())]


def make_object(build: Builder, entries: Value) -> Value:
    if not isinstance(entries, list):
        raise TollensError("the keys of an object must be constant, but a variable decides which there are")
    values = {key_of(build, key, "a key"): value for key, value in entries}
    check_alike(list(values), "this object")
    return Table(list(values), list(values.values()), is_object=True)


def zipped(build: Builder, *values: Value) -> Value:
    rows = [_listed(build, value) for value in values]
    size = min([len(row.items) if isinstance(row, Ragged) else length_of(row) for row in rows])
    if not any(isinstance(row, Ragged) for row in rows):
        build.check_length(size)
        return [list(items) for items in zip(*rows, strict=False)]
    columns = zip(
        *[slots_of(build, row if isinstance(row, Ragged) else row[:size]) for row in rows], strict=False
    )
    return Ragged(
        [
            Guarded([slot.value for slot in slots], build.circuit.all_of([slot.guard for slot in slots]))
            for slots in columns
        ]
    )


def enumerated(build: Builder, value: Value) -> Value:
    return zipped(build, range(1, build.limits.variables + 2), value)


def backwards(build: Builder, value: Value) -> Value:
    return sifted(build, _items(build, _listed(build, value))[::-1])


def in_order(build: Builder, value: Value) -> Value:
    items = _listed(build, value)
    frozen = _constants(
        build, items, "a list to be sorted", "increasing(…) requires variables to be in order"
    )

    def difference(a: Value, b: Value) -> int:
        if a == b:
            return 0
        if isinstance(a, int) and isinstance(b, int):
            return a - b
        if isinstance(a, str) and isinstance(b, str):
            order = build.shared(Orders).of([a, b])
            return order[a] - order[b]
        if isinstance(a, tuple) and isinstance(b, tuple):
            return next(filter(None, map(difference, a, b)), len(a) - len(b))
        raise TollensError(f"cannot compare {describe(from_key(a))} with {describe(from_key(b))}")

    rank = cmp_to_key(difference)
    return [items[place] for place in sorted(frozen, key=lambda place: rank(frozen[place]))]


def position(build: Builder, value: Value, among: Value) -> Value:
    """The index of the first item that equals the value."""
    slots = slots_of(build, row := _listed(build, among))
    keys = keys_of(among) if isinstance(among, Table) and not among.is_object else range(1, len(slots) + 1)
    matches = [compare(build, "=", value, slot.value) for slot in slots]
    if not slots or not (isinstance(row, Ragged) or any(isinstance(match, Bit) for match in matches)):
        if True not in matches:
            raise Undefined(f"{spell(value)} is not in {spell(row)}")
        return from_key(keys[matches.index(True)])
    firsts, none_yet = [], TRUE
    for slot, match in zip(slots, matches, strict=True):
        here = build.circuit.both(slot.guard, as_literal(match))
        firsts.append(build.circuit.both(none_yet, here))
        none_yet = build.circuit.both(none_yet, -here)
    return choose_if_any(build, firsts, [from_key(key) for key in keys])
