# cython: nonecheck=True, annotation_typing=False
"""The values of the language. Each knows its type, whether it is defined, and whether it is constant.

The last matters because `if` and indexing take their type from all their candidates when the choice depends
on a variable, and from the chosen one alone when it is constant.
"""

from typing import Any

import cython

from tollens.check.meaning.orders import possibilities

if not cython.compiled:
    BOOL, INT, SYMBOL, BITS, LIST, RANGE, OBJECT = range(7)
    SMALL = 32768


@cython.no_gc
@cython.freelist(64)
@cython.cclass
class Value:
    """Never changed once it is handed out. An undefined one keeps its type and its shape."""

    kind: int
    varies: bool
    defined: bool
    ragged: bool  # whether its length depends on a variable
    width: int  # 0 unless it is a bit-vector
    number: Any  # a Boolean's 0 or 1, an integer, a symbol's text, or where a range starts
    small: int  # the number again as a machine integer, if it is a constant below SMALL; otherwise -1
    origin: int  # the first index, if the index set is a range that starts at a small number; otherwise -1
    last: int  # where a range ends
    stored: "list[Value] | None"  # a range lists its items only when asked to
    axis: "Value | None"  # the index set, unless that is 1..len
    positions: dict[Any, int] | None  # of its items, once it has served as an index set
    candidates: "list[Value]"  # of a ragged list: all that might be in it, since they bear on types
    present: list[bool]  # which of the candidates are its elements
    gapped: bool  # whether a `where` picked them, so that any candidate might come at any place
    among: Any  # what else a symbol might be, for `possibilities`

    def is_scalar(self) -> bool:
        return self.kind < LIST

    def is_true(self) -> bool:
        return self.defined and bool(self.number)

    def elements(self) -> "list[Value]":
        if self.stored is None:
            self.stored = [numeric(number, 0, False, True) for number in range(self.number, self.last + 1)]
        return self.stored

    def members(self) -> "list[Value]":
        """What `for` and `in` go over."""
        return self.index_set().elements() if self.kind == OBJECT else self.elements()

    def matching(self, other: "Value") -> "list[Value]":
        """The elements that go with another's: by key between two objects, otherwise by place."""
        if self.kind != OBJECT or other.kind != OBJECT:
            return self.elements()
        return [self.elements()[self.position(key)] for key in other.members()]

    def size(self) -> int:
        if self.kind == RANGE:
            return max(0, self.last - self.number + 1)
        return self.width if self.kind == BITS else len(self.elements())

    def index_set(self) -> "Value":
        if self.axis is not None:
            return self.axis
        return interval(0, self.width - 1) if self.kind == BITS else interval(1, self.size())

    def position(self, index: "Value") -> int:
        """Where in `elements()` an index points, or -1."""
        if index.small >= 0 and self.origin >= 0:
            place = index.small - self.origin
            return place if 0 <= place < len(self.elements()) else -1
        if not index.defined:
            return -1
        if self.axis is not None and self.axis.kind != RANGE:
            if self.axis.positions is None:
                self.axis.positions = {key_of(key): at for at, key in enumerate(self.axis.elements())}
            found = self.axis.positions.get(key_of(index), -1)
            if found < 0 and self.kind == OBJECT and index.is_scalar():  # data has only text for keys
                found = self.axis.positions.get(str(index.number), -1)
            return found
        offset = index.number - (1 if self.axis is None else self.axis.number)
        return offset if 0 <= offset < len(self.elements()) else -1


def scalar(kind: int, number: Any, width: int, varies: bool, defined: bool) -> Value:
    value = Value.__new__(Value)
    value.kind, value.number, value.width = kind, number, width
    value.varies, value.defined = varies or not defined, defined
    value.small = value.origin = -1
    if not cython.compiled:
        value.stored = value.axis = value.positions = value.among = None
        value.ragged = False
    return value


_TRUTHS = [scalar(BOOL, number, 0, varies, True) for varies in (False, True) for number in (0, 1)]


def truth(holds: bool, varies: bool) -> Value:
    return _TRUTHS[(2 if varies else 0) + (1 if holds else 0)]


_SMALL = [_TRUTHS[0]] * SMALL  # a place holds a Boolean until its number is first needed


def natural(number: int) -> Value:
    """A constant integer, 0 or more. Loops and indices are mostly made of small ones, so those are shared."""
    if number >= SMALL:
        return scalar(INT, number, 0, False, True)
    if _SMALL[number].small < 0:
        value = scalar(INT, number, 0, False, True)
        value.small = number
        _SMALL[number] = value
    return _SMALL[number]


def numeric(number: int, width: int, varies: bool, defined: bool) -> Value:
    """A bit-vector if there is a width, and otherwise an integer."""
    if defined and not varies and not width and 0 <= number < SMALL:
        return natural(number)
    return scalar(BITS if width else INT, wrapped(number, width), width, varies, defined)


def wrapped(number: Any, width: int) -> Any:
    return number % (1 << cython.cast(object, width)) if width else number


def collection(kind: int, items: list[Value], axis: Value | None) -> Value:
    value = scalar(kind, None, 0, False, True)
    value.stored, value.axis = items, axis
    if axis is None:
        value.origin = 1
    elif axis.kind == RANGE and 0 <= axis.number < SMALL:
        value.origin = axis.number
    return value


def interval(first: int, last: int) -> Value:
    value = scalar(RANGE, first, 0, False, True)
    value.last = last
    return value


@cython.no_gc
@cython.freelist(16)
@cython.cclass
class Pile:
    """Values gathered for a list or, flattened, for a function; and what holds for them as a whole."""

    values: list[Value]
    flattens: bool
    varies: bool
    defined: bool
    width: int  # of the bit-vectors among them
    candidates: list[Value] | None  # if it is flattened, those left out; for a list, those and the values
    present: list[bool]  # for a list: which of the candidates are values
    sifts: bool  # whether a variable had a say in that

    def add(self, value: Value) -> int:
        if self.flattens:
            self.varies |= value.varies
            self.defined &= value.defined
            self.width = max(self.width, value.width)
            if not value.is_scalar():
                for item in value.elements():
                    self.add(item)
                if value.ragged:
                    absent = pile(True)
                    for item, there in zip(value.candidates, value.present, strict=True):
                        if not there:
                            absent.add(item)
                    self.leave_out(absent)
                return 0
        elif self.candidates is not None:
            self.candidates.append(value)
            self.present.append(True)
        self.values.append(value)
        return 0

    def leave_out(self, other: "Pile") -> int:
        """Take note of what is not selected: a sum takes its width from the terms left out too."""
        self.width = max(self.width, other.width)
        absent = (other.values if self.flattens else []) + (other.candidates or [])
        if self.candidates is None:
            self.candidates = []
        self.candidates += absent
        if not self.flattens:
            self.present += [False] * len(absent)
        return 0


def pile(flattens: bool) -> Pile:
    empty = Pile.__new__(Pile)
    empty.values, empty.flattens, empty.varies, empty.defined, empty.width = [], flattens, False, True, 0
    empty.candidates, empty.sifts = None, False
    return empty


def some_of(candidates: list[Value], present: list[bool], gapped: bool) -> Value:
    """A list whose length depends on a variable."""
    row = collection(LIST, [item for item, there in zip(candidates, present, strict=True) if there], None)
    row.candidates, row.present, row.gapped = candidates, present, gapped
    row.varies = row.ragged = True
    return row


def slots(row: Value) -> list[Value]:
    return row.candidates if row.ragged else row.elements()


def packed(row: Value) -> Value:
    """The list with a candidate for each place: its item there, or a blank."""
    if not row.ragged:
        return row
    size, items = row.size(), row.candidates
    if row.gapped and items:
        like = items[0]
        for item in items:
            like = blend(like, item)
        items = [blend(item, like) for item in row.elements()] + [like] * (len(items) - size)
    items = [blend(item, item) for item in items[:size]] + [blank(item) for item in items[size:]]
    result = some_of(items, [place < size for place in range(len(items))], False)
    result.defined = row.defined
    return result


def part_of(result: Value, wholes: list[Value]) -> Value:
    """A new list, made of the items of others: it is undefined if one of those is."""
    for whole in wholes:
        if not whole.defined:
            return blank(result)
        result.varies |= whole.varies
    return result


def listed(value: Value) -> Value:
    """What a loop goes over: the keys of an object, and the characters of a symbol."""
    if value.kind == OBJECT:
        return part_of(collection(LIST, value.members(), None), [value])
    return characters(value) if value.kind == SYMBOL else value


def characters(symbol: Value) -> Value:
    letters = [scalar(SYMBOL, letter, 0, symbol.varies, True) for letter in symbol.number]
    if not symbol.varies:
        return collection(LIST, letters, None)
    spare = max(map(len, possibilities(symbol.among) | {" "})) - len(letters)
    row = some_of(
        letters + [scalar(SYMBOL, " ", 0, True, False)] * spare,
        [True] * len(letters) + [False] * spare,
        False,
    )
    return part_of(row, [symbol])


def key_of(value: Value) -> Any:
    return value.number if value.is_scalar() else tuple([key_of(item) for item in value.elements()])


def might_be(symbol: Value) -> Any:
    return symbol.among or (symbol.number if symbol.defined else None)


def blend(chosen: Value, other: Value) -> Value:
    """What a variable choice gives: the chosen value, in the type that it shares with the other."""
    if chosen.is_scalar():
        if chosen.kind != other.kind and chosen.kind != SYMBOL:
            return numeric(chosen.number, max(chosen.width, other.width), True, chosen.defined)
        if chosen.kind == SYMBOL and other.kind == SYMBOL:
            result = scalar(SYMBOL, chosen.number, 0, True, chosen.defined)
            result.among = might_be(chosen), might_be(other)
            return result
        return chosen if chosen.varies else scalar(chosen.kind, chosen.number, chosen.width, True, True)
    if chosen.ragged or other.ragged or chosen.size() != other.size():
        ours, others = slots(packed(chosen)), slots(packed(other))
        ours, others = ours + [blank(item) for item in others[len(ours) :]], others + ours[len(others) :]
        items = [blend(mine, theirs) for mine, theirs in zip(ours, others, strict=True)]
        result = some_of(items, [place < chosen.size() for place in range(len(items))], False)
    else:
        others = other.matching(chosen)
        items = [blend(mine, theirs) for mine, theirs in zip(chosen.elements(), others, strict=True)]
        result = collection(OBJECT if chosen.kind == OBJECT else LIST, items, chosen.axis)
    result.varies, result.defined = True, chosen.defined
    return result


def blank(like: Value) -> Value:
    """What stands in for a value that is not there: false for a Boolean, otherwise undefined."""
    if like.kind == BOOL:
        return truth(False, True)
    if like.is_scalar():
        result = scalar(like.kind, like.number, like.width, True, False)
        result.among = might_be(like) if like.kind == SYMBOL else None
        return result
    items = [blank(item) for item in slots(like)]
    if like.ragged:
        result = some_of(items, like.present, like.gapped)
    else:
        result = collection(OBJECT if like.kind == OBJECT else LIST, items, like.axis)
    result.varies, result.defined = True, False
    return result


def from_data(data: Any) -> Value:
    if isinstance(data, bool):
        return truth(data, False)
    if isinstance(data, int):
        return numeric(data, 0, False, True)
    if isinstance(data, str):
        return scalar(SYMBOL, data, 0, False, True)
    if isinstance(data, dict):
        return collection(OBJECT, [from_data(item) for item in data.values()], from_data(list(data)))
    return collection(LIST, [from_data(item) for item in data], None)


def to_data(value: Value) -> Any:
    """The value as JSON has it."""
    if not value.defined:
        return None
    if value.is_scalar():
        return bool(value.number) if value.kind == BOOL else value.number
    items = [to_data(item) for item in value.elements()]
    if value.axis is None or value.axis.kind == RANGE:
        return items
    return dict(zip([_key_text(key_of(key)) for key in value.axis.elements()], items, strict=True))


def _key_text(key: Any) -> str:
    if not isinstance(key, tuple):
        return str(key)
    from json import dumps

    return dumps(key, ensure_ascii=False)


def to_text(data: Any) -> str:
    """Data as a label shows it."""
    if data is None or isinstance(data, bool):
        return "undefined" if data is None else str(data).lower()
    if isinstance(data, list | dict):
        return f"[{', '.join(map(to_text, data.values() if isinstance(data, dict) else data))}]"
    return str(data)


def is_constant(value: Value) -> bool:
    if value.varies or value.stored is None:
        return not value.varies
    return all([is_constant(item) for item in value.stored])  # noqa: C419 (a cpdef cannot hold a generator)
