# cython: nonecheck=True
"""Sets, objects, and the functions that make a list from lists."""

from functools import cmp_to_key, partial
from typing import Any

import cython

from tollens.check.meaning.operators import are_equal, ordering
from tollens.check.meaning.orders import Orders

if not cython.compiled:
    from tollens.check.meaning.values import (
        LIST,
        OBJECT,
        RANGE,
        Value,
        blank,
        blend,
        collection,
        interval,
        key_of,
        listed,
        packed,
        part_of,
        slots,
        some_of,
    )


def set_of(items: Value) -> Value:
    unique: dict[Any, Value] = {}
    for item in items.elements():
        unique.setdefault(key_of(item), item)
    return collection(LIST, list(unique.values()), None)


def object_of(entries: Value) -> Value:
    keys, values = {}, {}
    for entry in entries.elements():
        key, value = entry.elements()
        keys[key_of(key)], values[key_of(key)] = key, value
    return collection(OBJECT, list(values.values()), collection(LIST, list(keys.values()), None))


def zipped(*arguments: Value) -> Value:
    rows: list[Value] = [packed(listed(argument)) for argument in arguments]
    most = min([len(row.candidates) if row.ragged else row.size() for row in rows])
    columns = [_start(row, most) for row in rows]
    tuples = [collection(LIST, list(items), None) for items in zip(*columns, strict=True)]
    if not any([row.ragged for row in rows]):  # noqa: C419 (a generator would not know the type)
        return part_of(collection(LIST, tuples, None), rows)
    size = min([row.size() for row in rows])
    return part_of(some_of(tuples, [place < size for place in range(most)], False), rows)


@cython.cfunc
def _start(row: Value, size: Any) -> list[Value]:
    if row.kind == RANGE:  # which may be too long to list
        return interval(row.number, row.number + size - 1).elements()
    return slots(row)[:size]


def enumerated(items: Value) -> Value:
    return zipped(interval(1, 2**62), items)


def backwards(items: Value) -> Value:
    row = listed(items)
    if row.ragged:
        return part_of(some_of(row.candidates[::-1], row.present[::-1], True), [row])
    return part_of(collection(LIST, row.elements()[::-1], None), [row])


def in_order(orders: Orders, items: Value) -> Value:
    rank = cmp_to_key(partial(ordering, orders=orders))
    return collection(LIST, sorted(listed(items).elements(), key=rank), None)


def position(wanted: Value, items: Value) -> Value:
    row = packed(listed(items))
    keys = (interval(1, len(row.candidates)) if row.ragged else row.index_set()).elements()
    verdicts: list[Value] = [are_equal(wanted, item) for item in row.elements()]
    found = [place for place in range(len(verdicts)) if verdicts[place].is_true()]
    result: Value = keys[found[0] if found else 0]
    if row.varies or any([verdict.varies for verdict in verdicts]):  # noqa: C419
        for key in keys:
            result = blend(result, key)
    return result if found and row.defined else blank(result)


def twins(now: Value, later: Value) -> Value:
    """Each item of a list in one state, paired with what the same item is in the next."""
    mine, theirs = slots(now), slots(later)
    theirs = theirs[: len(mine)] + [blank(item) for item in mine[len(theirs) :]]
    pairs = [collection(LIST, [a, b], None) for a, b in zip(mine, theirs, strict=True)]
    return part_of(some_of(pairs, now.present, True) if now.ragged else collection(LIST, pairs, None), [now])
