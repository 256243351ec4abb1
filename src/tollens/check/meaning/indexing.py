# cython: nonecheck=True
"""`a[i, j]`: items, rows, slices and bits, by constants or by variables."""

from typing import Any

import cython

if not cython.compiled:
    from tollens.check.meaning.nodes import Frame, Node
    from tollens.check.meaning.values import (
        BITS,
        LIST,
        OBJECT,
        RANGE,
        SYMBOL,
        Value,
        blank,
        blend,
        characters,
        collection,
        numeric,
        packed,
        pile,
        slots,
        truth,
    )

EVERY = collection(LIST, [], None)  # the `*`, known by its identity


class NoWidthYet(ValueError):
    """A bit was asked of an integer, as in `[w, 3][i][0]`. The indices before `at` must go first."""

    def __init__(self, at: int) -> None:
        self.at = at


@cython.cclass
class Index(Node):
    """All the brackets of `a[i][j, k]` at once, since ragged rows have no common type on their own."""

    base: Node
    indices: list[Node]
    bracket_ends: set[int]

    def __init__(self, base: Node, indices: list[Node], bracket_ends: set[int]) -> None:
        self.base, self.indices, self.bracket_ends = base, indices, bracket_ends

    @cython.cfunc
    def value(self, frame: Frame) -> Value:
        found = self.base.value(frame)
        place: cython.Py_ssize_t
        for place in range(len(self.indices)):
            index = self.indices[place].value(frame)
            plain: cython.bint = (
                found.kind == LIST and not found.ragged and index.is_scalar() and not index.varies
            )
            position: cython.Py_ssize_t = found.position(index) if plain else -1
            if position < 0:
                return self.in_general(frame, found, [index], place + 1)
            found = found.elements()[position]
        return found

    @cython.cfunc
    def in_general(self, frame: Frame, found: Value, waiting: list[Value], start: cython.Py_ssize_t) -> Value:
        """Indices after a slice apply inside it until its bracket closes, and then to the slice itself."""
        place: cython.Py_ssize_t
        for place in range(start, len(self.indices)):
            if place - 1 in self.bracket_ends and [index for index in waiting if not index.is_scalar()]:
                found, waiting = _apply(found, waiting), []
            waiting.append(self.indices[place].value(frame))
        return _apply(found, waiting)


@cython.cfunc
def _apply(base: Value, indices: list[Value]) -> Value:
    try:
        found = _look_up(base, indices, 0)
    except NoWidthYet as early:
        if early.at == 0:
            raise
        return _apply(_apply(base, indices[: early.at]), indices[early.at :])
    return numeric(0, 0, True, False) if found is None else found


@cython.cfunc
def _look_up(base: Value, indices: list[Value], at: cython.Py_ssize_t) -> Value | None:
    """The base under `indices[at:]`, or None if there is no such place whatever the variables are."""
    if at == len(indices):
        return base
    index = indices[at]
    if base.kind == BITS:
        return _look_up(_bits(base, index), indices, at + 1)
    if base.kind == SYMBOL:
        base = characters(base)
    if base.is_scalar():
        raise NoWidthYet(at)
    if base.ragged:
        base = collection(LIST, slots(packed(base)), None)
    keys: list[Value] = base.axis.elements() if base.axis is not None and base.axis.kind == LIST else []
    if keys and index is not EVERY and not keys[0].is_scalar() and _depth(index) <= _depth(keys[0]):
        parts = 1 if _depth(index) == _depth(keys[0]) else keys[0].size()
        index = _as_one(index.elements() if _depth(index) == _depth(keys[0]) else indices[at : at + parts])
        indices = [*indices[:at], index, *indices[at + parts :]]
    elif not index.is_scalar():
        return _slice(base, indices, at)
    if index.varies:
        return _choose(base, indices, at)
    item = _item(base, index)
    return None if item is None else _look_up(item, indices, at + 1)


@cython.cfunc
def _depth(value: Value) -> cython.int:
    return 0 if value.is_scalar() else 1 + (_depth(value.elements()[0]) if value.size() else 0)


@cython.cfunc
def _as_one(parts: list[Value]) -> Value:
    """A tuple as a single index, which varies or is undefined as soon as a part is."""
    index, within = collection(LIST, parts, None), pile(True)
    within.add(index)
    index.varies, index.defined = within.varies, within.defined
    return index


@cython.cfunc
def _item(base: Value, index: Value) -> Value | None:
    if base.kind == RANGE:  # which may be too long to list
        inside = 1 <= index.number <= base.size()
        return numeric(base.number + index.number - 1, 0, False, True) if inside else None
    position = base.position(index)
    return None if position < 0 else base.elements()[position]


@cython.cfunc
def _choose(base: Value, indices: list[Value], at: cython.Py_ssize_t) -> Value | None:
    candidates = [_look_up(item, indices, at + 1) for item in base.elements()]
    position = base.position(indices[at])
    chosen: Value | None = None if position < 0 else candidates[position]
    result: Value | None = chosen
    for candidate in candidates:
        if candidate is not None:
            result = blend(candidate if result is None else result, candidate)
    return blank(result) if chosen is None and result is not None else result


@cython.cfunc
def _slice(base: Value, indices: list[Value], at: cython.Py_ssize_t) -> Value | None:
    whole: cython.bint = indices[at] is EVERY
    items: list[Value] = []
    for item in base.elements() if whole else [_item(base, index) for index in indices[at].members()]:
        inner = None if item is None else _look_up(item, indices, at + 1)
        if inner is None:
            return None
        items.append(inner)
    result = collection(
        OBJECT if whole and base.kind == OBJECT else LIST, items, base.axis if whole else None
    )
    result.varies, result.defined = base.varies, base.defined
    return result


@cython.cfunc
def _bits(word: Value, index: Value) -> Value:
    if index is EVERY:
        return word
    if index.is_scalar():
        there = word.defined and index.defined and 0 <= index.number < word.width
        return truth(there and word.number >> index.number & 1, word.varies or index.varies)
    number: Any = 0
    place: Value
    for place in reversed(index.members()):
        number = number << 1 | word.number >> place.number & 1
    return numeric(number, len(index.members()), word.varies, word.defined)
