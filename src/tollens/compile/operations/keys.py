"""The keys of objects and the members of index sets: integers, symbols, or tuples of those."""

from collections.abc import Sequence

from tollens.base.errors import TollensError
from tollens.cnf.names import Key
from tollens.compile.builder import Builder
from tollens.compile.operations.coerce import check_cells, items_of, known
from tollens.compile.values import Table, Value, describe, is_constant, is_listed, spell


def key_of(build: Builder, value: Value, role: str) -> Key:
    if isinstance(value, str):
        return value
    if isinstance(value, int) and not isinstance(value, bool):
        return int(value)
    if not is_constant(value):
        raise TollensError(f"{role} must be constant, but this depends on a variable")
    if not is_listed(value) or (isinstance(value, Table) and value.is_object):
        hint = "indices(…) numbers the items of any list"
        raise TollensError(f"{role} is an integer, a symbol or a tuple, not {describe(value)}", hint=hint)
    check_cells(build, value)
    return tuple([key_of(build, item, role) for item in items_of(build, value)])


def depth_of(value: Value) -> int:
    """How many brackets open before the first single value."""
    value = known(value, [])
    if not is_listed(value) and not isinstance(value, tuple):
        return 0
    items = value.items if isinstance(value, Table) else value
    return 1 + (depth_of(items[0]) if items else 0)


def check_alike(keys: Sequence[Key], role: str) -> None:
    """An index must show by its kind and its depth whether it is one key, part of one, or a slice."""
    for key in keys:
        if type(key) is not type(keys[0]) or depth_of(key) != depth_of(keys[0]):
            kinds = {int: "integers", str: "symbols", tuple: "tuples"}
            mix = sorted({kinds[type(keys[0])], kinds[type(key)]})
            what = " and ".join(mix) if len(mix) > 1 else "tuples of different depths"
            raise TollensError(f"{role} mixes {what}: {spell(keys[0])} and {spell(key)}")
