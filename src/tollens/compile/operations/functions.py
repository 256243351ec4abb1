"""The table of built-in functions."""

from collections.abc import Callable
from typing import NamedTuple

from tollens.compile.builder import Builder
from tollens.compile.integers.derived import magnitude
from tollens.compile.operations import aggregates, logic, puzzles, words
from tollens.compile.operations.coerce import as_linear, keys_of, known, length_of, only_if, unsigned
from tollens.compile.values import Bit, Guarded, Ragged, Value


class Builtin(NamedTuple):
    apply: Callable[..., Value]
    usage: str
    least: int = 1
    most: int | None = 1
    filters: bool = False  # whether the `where` of its loop may depend on variables


def _strict(function: Callable[..., Value]) -> Callable[..., Value]:
    """The function, made undefined wherever one of its arguments is."""

    def apply(build: Builder, *values: Value) -> Value:
        conditions: list[int] = []
        return only_if(build, function(build, *[known(value, conditions) for value in values]), conditions)

    return apply


def _abs(build: Builder, value: Value) -> Value:
    return abs(int(value)) if isinstance(value, int) else magnitude(build, as_linear(build, value))


def _int(build: Builder, value: Value) -> Value:
    value = unsigned(build, value)
    return int(value) if isinstance(value, int) else as_linear(build, value)


def _indices(build: Builder, value: Value) -> Value:
    conditions: list[int] = []
    if isinstance(plain := known(value, conditions), Ragged):
        places = [Guarded(place, item.guard) for place, item in enumerate(plain.items, 1)]
        return only_if(build, Ragged(places), conditions)
    return keys_of(plain)


def length(build: Builder, value: Value) -> Value:
    conditions: list[int] = []
    if isinstance(plain := known(value, conditions), Ragged):
        return only_if(build, aggregates.count(build, [Bit(item.guard) for item in plain.items]), conditions)
    return length_of(keys_of(plain))


def _rotate_left(build: Builder, word: Value, by: Value) -> Value:
    return words.rotate(build, words.require_word(word), by, -1)


def _rotate_right(build: Builder, word: Value, by: Value) -> Value:
    return words.rotate(build, words.require_word(word), by, 1)


def _shift_with_sign(build: Builder, word: Value, by: Value) -> Value:
    conditions: list[int] = []
    return only_if(build, words.shift(build, "ashr", words.require_word(word), by, conditions), conditions)


BUILTINS = {
    "all": Builtin(logic.all_of, "all(values)", 0, None, filters=True),
    "any": Builtin(logic.any_of, "any(values)", 0, None, filters=True),
    "sum": Builtin(aggregates.total, "sum(values)", 0, None, filters=True),
    "count": Builtin(aggregates.count, "count(values)", 0, None, filters=True),
    "min": Builtin(aggregates.smallest, "min(values)", 1, None),
    "max": Builtin(aggregates.largest, "max(values)", 1, None),
    "distinct": Builtin(aggregates.distinct, "distinct(values)", 0, None),
    "abs": Builtin(_strict(_abs), "abs(number)"),
    "len": Builtin(length, "len(list)"),
    "indices": Builtin(_indices, "indices(array)"),
    "bits": Builtin(_strict(words.to_bits), "bits(value, width)", 2, 2),
    "int": Builtin(_strict(_int), "int(word)"),
    "signed": Builtin(_strict(words.signed), "signed(word)"),
    "concat": Builtin(_strict(words.concat), "concat(high, low)", 2, None),
    "rotl": Builtin(_strict(_rotate_left), "rotl(word, places)", 2, 2),
    "rotr": Builtin(_strict(_rotate_right), "rotr(word, places)", 2, 2),
    "ashr": Builtin(_strict(_shift_with_sign), "ashr(word, places)", 2, 2),
    "connected": Builtin(_strict(puzzles.connected), "connected(grid) or connected(nodes, edges)", 1, 2),
    "circuit": Builtin(_strict(puzzles.circuit), "circuit(successors)"),
    "runs": Builtin(_strict(puzzles.runs), "runs(cells, lengths)", 2, 2),
}

# What other tools call them.
OTHER_SPELLINGS = {
    "alldifferent": "distinct(…)",
    "all_different": "distinct(…)",
    "alldiff": "distinct(…)",
    "length": "len(…)",
    "size": "len(…)",
    "range": "a..b, which includes both ends",
    "bool2int": "the Boolean itself: it counts as 0 or 1",
    "ite": "if c then a else b",
    "pow": "a ** b",
    "mod": "a % b",
    "div": "a // b",
    "atmost": "count(…) <= k",
    "atleast": "count(…) >= k",
    "exactly": "count(…) = k",
    "table": "[x, y] in rows",
    "element": "a[i]",
}
