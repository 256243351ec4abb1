"""Taking a value as the kind that an operation needs, or saying why it cannot be."""

from collections.abc import Sequence

from tollens.base.errors import TollensError
from tollens.circuit.gates import FALSE, TRUE
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.integers import atoms
from tollens.compile.integers.derived import as_integer, from_bits, from_literal
from tollens.compile.integers.linear import Linear
from tollens.compile.values import (
    Bit,
    Choice,
    Digit,
    Guarded,
    Partial,
    Ragged,
    Symbolic,
    Table,
    Value,
    Word,
    describe,
    from_key,
    is_listed,
    spell,
    to_data,
)

SUSPECT_DEPTH = 6  # lists nested this deep are counted before they are flattened


def as_literal(value: Value) -> int:
    if isinstance(value, Bit):
        return value.literal
    if isinstance(value, (bool, Digit)):
        return TRUE if value else FALSE
    if isinstance(value, Partial):
        if isinstance(value.value, Bit):  # a choice of digits
            raise TollensError("expected a Boolean, found an integer", hint="compare it, as in '… = 1'")
        value = value.value
    hint = "compare it, as in '… != 0'"
    if is_listed(value):
        hint = "all(…) or any(…) makes one Boolean of many"
    elif isinstance(value, Word):
        hint = "compare it; comparisons bind tighter than '&', so write (x & y) = 0 with the brackets"
    elif isinstance(value, (str, Symbolic)):
        hint = "compare it with '=' or '!='"
    raise TollensError(f"expected a Boolean, found {describe(value)}", hint=hint)


def as_linear(build: Builder, value: Value) -> Linear:
    if isinstance(value, Linear):
        return value
    if isinstance(value, int):
        return Linear({}, int(value))
    if isinstance(value, Bit):
        return from_literal(build, value.literal)
    hint = None
    if is_listed(value):
        hint = "pick an item with […], add them up with sum(…), or work on each with [… for … where …]"
    elif isinstance(value, Word):
        hint = "int(…) or signed(…) gives its value"
    elif isinstance(value, (str, Symbolic)):
        hint = (
            "symbols do not add up or join; int(s) is the number that one spells, position(s, list) its place"
        )
    raise TollensError(f"expected a number, found {describe(value)}", hint=hint)


def unsigned(build: Builder, value: Value) -> Value:
    """A bit-vector as an integer. Anything else stays as it is."""
    if not isinstance(value, Word):
        return value
    return to_data(value) if value.constant else from_bits(build, value.bits)


def as_constant(value: Value, role: str) -> int:
    if isinstance(value, int) or (isinstance(value, Word) and value.constant):
        return int(to_data(value))
    if isinstance(value, (Linear, Bit, Word, Partial)):
        raise TollensError(f"{role} must be constant, but this depends on a variable")
    raise TollensError(f"{role} must be a number, not {describe(value)}")


def constant_bounds(value: Value) -> tuple[int, int] | None:
    """The least and the greatest that an integer constant, or a choice among some, can be."""
    if isinstance(value, Choice):
        return value.low, value.high
    if isinstance(value, Bit):
        return (0, 1) if value.numeric else None
    return (int(value), int(value)) if isinstance(value, int) and not isinstance(value, bool) else None


def bounds_of_constants(values: Sequence[Value]) -> list[tuple[int, int]]:
    """The `constant_bounds` of each value, if they all have some."""
    bounds = []
    for value in values:
        if (ends := constant_bounds(value)) is None:
            return []
        bounds.append(ends)
    return bounds


def _constants_as_word(value: int | Bit | Choice, width: int) -> Word:
    if isinstance(value, int):
        return Word(binary.constant(value, width), constant=True)
    if isinstance(value, Bit):
        return Word(binary.resized([value.literal], width))
    if not value.terms:
        return Word(binary.constant(value.constant, width))
    build = next(iter(value.terms)).build
    return Word(atoms.bits_of(build, as_integer(build, value), width))


def as_word(value: Value, width: int) -> Word:
    if isinstance(value, Word):
        if len(value.bits) != width:
            hint: str | None = f"bits(…, {max(width, len(value.bits))}) extends the narrower one"
            raise TollensError(f"these bit-vectors differ in width: {width} and {len(value.bits)}", hint=hint)
        return value
    if ends := constant_bounds(value):
        for end in ends:
            if not -(1 << width - 1) <= end < 1 << width:
                hint = f"bits(…, {width}) cuts it, and int(…) makes the bit-vector an integer"
                raise TollensError(f"{spell(end)} does not fit in {width} bits", hint=hint)
        return _constants_as_word(value, width)
    hint = (
        f"convert one of them, with bits(…, {width}) or int(…)"
        if isinstance(value, (Bit, bool, Linear))
        else None
    )
    raise TollensError(f"a bit-vector does not mix with {describe(value)}", hint=hint)


def as_words(values: Sequence[Value]) -> list[Word] | None:
    """The values at one width, if any of them is a bit-vector."""
    for value in values:
        if isinstance(value, Word):
            return [as_word(other, len(value.bits)) for other in values]
    return None


def as_symbolic(build: Builder, value: Value) -> Symbolic:
    if isinstance(value, str):
        return Symbolic(Linear({}, build.code_of(value)), [value])
    if not isinstance(value, Symbolic):
        raise TollensError(f"a symbol does not mix with {describe(value)}")
    return value


def items_of(build: Builder, value: Value) -> list[Value]:
    if isinstance(value, list):
        return value
    if isinstance(value, Table):
        return value.items
    if not isinstance(value, range):
        hint = "this needs a fixed length: keep every item, as in [if c then e else 0 for …]"
        raise TollensError(
            f"expected a list, found {describe(value)}", hint=hint if isinstance(value, Ragged) else None
        )
    build.check_length(value.stop - value.start)
    return list(value)


def keys_of(value: Value) -> Sequence[Value]:
    if isinstance(value, Table):
        return value.keys
    if isinstance(value, Word):
        return range(len(value.bits))
    if not is_listed(value):
        raise TollensError(f"expected a list or an array, found {describe(value)}")
    return range(1, length_of(value) + 1)


def indices_of(value: Value) -> Sequence[Value]:
    """The keys, as values of the language."""
    keys = keys_of(value)
    return [from_key(key) for key in keys] if keys and isinstance(keys[0], tuple) else keys


def length_of(items: Sequence[Value]) -> int:
    return max(0, items.stop - items.start) if isinstance(items, range) else len(items)


def members_of(value: Value) -> Sequence[Value]:
    """What `for` and `in` go over. An object gives its keys, as in Python."""
    if isinstance(value, Table):
        return indices_of(value) if value.is_object else value.items
    if not isinstance(value, (list, range)):
        hint = "a range is written 1..n" if isinstance(value, int) else None
        raise TollensError(f"expected a list, a range or an array, found {describe(value)}", hint=hint)
    return value


def known(value: Value, conditions: list[int]) -> Value:
    """The value itself. If it may be undefined, the literal that says it is not joins `conditions`."""
    if isinstance(value, Partial):
        conditions.append(value.defined)
        return value.value
    return value


def only_if(build: Builder, value: Value, conditions: list[int]) -> Value:
    """The value where all the conditions hold. Elsewhere it is undefined or, for a Boolean, false."""
    if not conditions:
        return value
    if isinstance(value, bool) or (isinstance(value, Bit) and not value.numeric):
        return Bit(build.circuit.all_of([*conditions, as_literal(value)]))
    conditions = list(conditions)
    value = known(value, conditions)
    defined = build.circuit.all_of(conditions)
    if isinstance(value, int):
        value = Linear({}, int(value))
    return value if defined == TRUE else Partial(value, defined)


def check_cells(build: Builder, value: Value, sizes: dict[int, int] | None = None) -> int:
    """Count the single values within. Lists may share their parts, and so hold far more than they store."""
    if isinstance(value, (Partial, Guarded)):
        return check_cells(build, value.value, sizes)
    if not is_listed(value):
        return 1
    sizes = {} if sizes is None else sizes
    if isinstance(value, range):
        sizes[id(value)] = length_of(value)
    elif id(value) not in sizes:
        sizes[id(value)] = sum([check_cells(build, item, sizes) for item in items_of(build, value)]) or 1
    build.check_length(sizes[id(value)])
    return sizes[id(value)]


def guarded(build: Builder, value: Value, guard: int) -> Guarded:
    if isinstance(value, Guarded):
        return Guarded(value.value, build.circuit.both(guard, value.guard))
    return Guarded(value, guard)


def flatten(build: Builder, value: Value, conditions: list[int], depth: int = 0) -> list[Value]:
    """The single values within lists, arrays and objects. Those under a variable `where` stay guarded."""
    leaves = []
    if depth == SUSPECT_DEPTH:
        check_cells(build, value)
    for item in items_of(build, value):
        item = known(item, conditions) if type(item) is Partial else item
        if isinstance(item, (list, range, Table)):
            leaves += flatten(build, item, conditions, depth + 1)
            build.check_length(len(leaves))
        elif type(item) is Ragged:
            leaves += flatten(build, item.items, conditions)
        elif type(item) is Guarded and type(item.value) is not int:
            needed: list[int] = []
            leaves += [guarded(build, leaf, item.guard) for leaf in flatten(build, [item.value], needed)]
            conditions += [build.circuit.either(-item.guard, literal) for literal in needed]
        else:
            leaves.append(item)
    return leaves


def truth(literal: int, constant: bool) -> Value:
    return literal == TRUE if constant else Bit(literal)
