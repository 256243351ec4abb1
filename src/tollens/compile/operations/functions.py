"""How each function of `syntax/builtins.py` is compiled."""

from collections.abc import Callable
from importlib import import_module

from tollens.compile.builder import Builder
from tollens.compile.integers.derived import magnitude
from tollens.compile.operations import aggregates, lists, logic, symbols, words
from tollens.compile.operations.coerce import (
    as_linear,
    indices_of,
    keys_of,
    known,
    length_of,
    only_if,
    unsigned,
)
from tollens.compile.values import Bit, Guarded, Ragged, Symbolic, Value


def _strict(function: Callable[..., Value]) -> Callable[..., Value]:
    """The function, made undefined wherever one of its arguments is."""

    def apply(build: Builder, *values: Value) -> Value:
        conditions: list[int] = []
        return only_if(build, function(build, *[known(value, conditions) for value in values]), conditions)

    return apply


def _global(module: str, name: str) -> Callable[..., Value]:
    """A global constraint. Its module is imported only if a model uses it."""
    path = f"tollens.compile.operations.{module}"
    return _strict(lambda build, *values: getattr(import_module(path), name)(build, *values))


def _abs(build: Builder, value: Value) -> Value:
    return abs(int(value)) if isinstance(value, int) else magnitude(build, as_linear(build, value))


def _int(build: Builder, value: Value) -> Value:
    if isinstance(value, (str, Symbolic)):
        return symbols.number(build, value)
    value = unsigned(build, value)
    return int(value) if isinstance(value, int) else as_linear(build, value)


def _indices(build: Builder, value: Value) -> Value:
    conditions: list[int] = []
    if isinstance(plain := symbols.characters(build, known(value, conditions)), Ragged):
        places = [Guarded(place, item.guard) for place, item in enumerate(plain.packed, 1)]
        return only_if(build, Ragged(places), conditions)
    return indices_of(plain)


def length(build: Builder, value: Value) -> Value:
    conditions: list[int] = []
    if isinstance(plain := known(value, conditions), Ragged):
        return only_if(build, aggregates.count(build, [Bit(item.guard) for item in plain.items]), conditions)
    if isinstance(plain, (str, Symbolic)):
        return only_if(build, symbols.length(build, plain), conditions)
    return length_of(keys_of(plain))


def _rotate_left(build: Builder, word: Value, by: Value) -> Value:
    return words.rotate(build, words.require_word(word), by, -1)


def _rotate_right(build: Builder, word: Value, by: Value) -> Value:
    return words.rotate(build, words.require_word(word), by, 1)


def _shift_with_sign(build: Builder, word: Value, by: Value) -> Value:
    conditions: list[int] = []
    return only_if(build, words.shift(build, "ashr", words.require_word(word), by, conditions), conditions)


OPERATIONS: dict[str, Callable[..., Value]] = {
    "all": logic.all_of,
    "any": logic.any_of,
    "sum": aggregates.total,
    "product": aggregates.product,
    "count": aggregates.count,
    "min": aggregates.smallest,
    "max": aggregates.largest,
    "distinct": aggregates.distinct,
    "abs": _strict(_abs),
    "len": length,
    "indices": _indices,
    "zip": _strict(lists.zipped),
    "enumerate": _strict(lists.enumerated),
    "reversed": _strict(lists.backwards),
    "sorted": lists.in_order,
    "position": _strict(lists.position),
    "bits": _strict(words.to_bits),
    "int": _strict(_int),
    "signed": _strict(words.signed),
    "concat": _strict(words.concat),
    "rotl": _strict(_rotate_left),
    "rotr": _strict(_rotate_right),
    "ashr": _strict(_shift_with_sign),
    "connected": _global("puzzles", "connected"),
    "circuit": _global("puzzles", "circuit"),
    "subcircuit": _global("puzzles", "subcircuit"),
    "inverse": _global("puzzles", "inverse"),
    "region_size": _global("puzzles", "region_size"),
    "increasing": _global("sequences", "increasing"),
    "runs": _global("sequences", "runs"),
    "matches": _global("sequences", "matches"),
    "no_overlap": _global("schedules", "no_overlap"),
    "cumulative": _global("schedules", "cumulative"),
}

# What other tools call them.
OTHER_SPELLINGS = {
    "alldifferent": "distinct(…)",
    "all_different": "distinct(…)",
    "alldiff": "distinct(…)",
    "length": "len(…)",
    "card": "len(…)",
    "prod": "product(…)",
    "reverse": "reversed(…)",
    "sort": "sorted(…)",
    "index": "position(value, list)",
    "index_set": "indices(…)",
    "set": "{e for …}; for a set that varies, 'var member[S]: bool'",
    "keys": "indices(…)",
    "str": 'the value in a label\'s braces: "{n}"',
    "dict": "{key: value for …}",
    "list": "[e for …]",
    "tuple": "[e for …]",
    "alldifferent_except_0": "distinct(v for v in x where v != 0)",
    "print": "'show' and the names; give any other value a name with 'let'",
    "divmod": "(a // b, a % b)",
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
    "disjunctive": "no_overlap(starts, durations)",
    "regular": 'matches(values, "pattern")',
    "decreasing": "increasing(reversed(…))",
}
