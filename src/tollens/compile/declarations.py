"""Declared variables: their index sets, their domains, and how the engine's answer spells their values."""

from collections.abc import Callable, Sequence
from itertools import islice
from typing import NamedTuple

from tollens.base.errors import TollensError
from tollens.cnf.names import (
    Axis,
    Binary,
    Cell,
    Flag,
    IndexSet,
    Ladder,
    OneHot,
    PerRow,
    index_sets,
    row_counts,
)
from tollens.compile.builder import Builder
from tollens.compile.integers.linear import Linear
from tollens.compile.integers.variable import Variable, compact
from tollens.compile.operations.coerce import length_of, members_of
from tollens.compile.operations.keys import check_alike, key_of
from tollens.compile.operations.symbols import Orders
from tollens.compile.values import Bit, Symbolic, Table, Value, Word, describe, is_constant, is_listed, spell

Unknown = Bit | Word | Variable  # one cell, as the circuit has it


class Declaration(NamedTuple):
    name: str
    axes: tuple[Axis, ...]
    cells: Sequence[Unknown]
    group: int


class Domain(NamedTuple):
    kind: str  # "bool", "bits", "integers" or "symbols"
    values: Sequence[Value] = ()
    width: int = 0

    @property
    def empty(self) -> bool:
        return self.kind == "integers" and not self.values


def _members(build: Builder, value: Value, role: str) -> IndexSet:
    if not is_listed(value):
        hint = f"for a range write 1..{spell(value)}" if isinstance(value, int) else None
        if isinstance(value, str):
            hint = f"for its characters write [c for c in {spell(value)}]"
        raise TollensError(f"{role} is a range or a list, not {describe(value)}", hint=hint)
    if not is_constant(value):
        raise TollensError(f"{role} must be constant, but this depends on a variable")
    members = members_of(value)
    if isinstance(members, range):
        return members
    keys = tuple([key_of(build, member, f"a member of {role}") for member in members])
    check_alike(keys, role)
    return keys


def axis_of(build: Builder, value: Value) -> IndexSet:
    axis = _members(build, value, "an index set")
    seen = set()
    for key in () if isinstance(axis, range) else axis:
        if key in seen:
            raise TollensError(
                f"an index set holds {spell(key)} twice", hint="{…} makes a list without repeats"
            )
        seen.add(key)
    return axis


def joined(sets: Sequence[IndexSet]) -> Axis:
    """One axis from the index sets of all the rows."""
    return PerRow(tuple(sets)) if len(set(sets)) > 1 else sets[0] if sets else range(0)


def domain_of(build: Builder, value: Value) -> Domain:
    values: Sequence[Value] = _members(build, value, "a domain")
    if values and isinstance(values[0], tuple):
        hint = (
            "declare 'var k: indices(list)' and use list[k], or a variable for each part and '(a, b) in list'"
        )
        raise TollensError("a domain holds integers or symbols, not a list", hint=hint)
    if values and isinstance(values[0], str):
        symbols = list(dict.fromkeys(values))
        build.shared(Orders).declare(symbols)
        return Domain("symbols", symbols)
    if values and not isinstance(values, range):
        values = compact(sorted(set(values)))
    return Domain("integers", values)


def declare(
    build: Builder, axes: Sequence[Axis], domains: Sequence[Domain], group: int
) -> tuple[Value, list[Unknown]]:
    """New variables: the value that their name has, and the cells in a flat list.

    There is one domain for all the cells, or one for each.
    """
    rows = 1
    for axis in axes:
        rows = (sum(map(len, axis.sets)) or 1) if isinstance(axis, PerRow) else rows * (length_of(axis) or 1)
    build.cells += rows * max([1, *[domain.width // 8 for domain in domains]])
    if build.cells > build.limits.variables:
        message = f"the variables have more than {build.limits.variables:,} cells"
        raise TollensError(message, hint=build.limits.hint("variables"))
    cells: list[Unknown] = []
    level: list[Value] = []
    each = row_counts(axes)[-1] // (len(domains) or 1)
    for domain in domains:
        _add_cells(build, domain, each, group, cells, level)
    for sets in reversed(index_sets(axes)):
        items, shapes = iter(level), {id(keys): keys for keys in sets}
        empty = {
            at: Table(keys if isinstance(keys, range) else list(keys), []) for at, keys in shapes.items()
        }
        level = [empty[id(keys)].holding(list(islice(items, len(keys)))) for keys in sets]
    return level[0], cells


def _add_cells(
    build: Builder, domain: Domain, count: int, group: int, cells: list[Unknown], values: list[Value]
) -> None:
    made: list[Value]
    if domain.kind == "bool":
        made = [Bit(literal) for literal in build.circuit.inputs(count)]
        values += made
    elif domain.kind == "bits":
        made = [Word(build.circuit.inputs(domain.width)) for _ in range(count)]
        values += made
    else:
        symbolic = domain.kind == "symbols"
        codes = compact(sorted(map(build.code_of, domain.values))) if symbolic else domain.values or range(1)
        made = [Variable(build, codes, group, symbolic) for _ in range(count)]
        numbers = [Linear({variable: 1}) for variable in made]
        values += [Symbolic(code, domain.values) for code in numbers] if symbolic else numbers
    cells += made


def inputs_of(cell: Unknown) -> Sequence[int]:
    return [cell.literal] if isinstance(cell, Bit) else cell.bits if isinstance(cell, Word) else cell.inputs()


def spelling_of(cell: Unknown, numbered: Callable[[Sequence[int]], list[int]]) -> Cell:
    """How CNF variables spell a cell. A variable that nothing has needed is left at its first value."""
    if isinstance(cell, Bit):
        return Flag(*numbered([cell.literal]))
    if isinstance(cell, Word):
        return Binary(0, numbered(cell.bits))
    values = cell.values if cell.encoded else [cell.low]
    named = [cell.build.symbols[code] for code in values] if cell.symbolic else values
    if not cell.encoded:
        return Ladder(named, [])
    if cell.encoding == "binary":
        return Binary(cell.offset, numbered(cell.inputs()))
    return (OneHot if cell.encoding == "direct" else Ladder)(named, numbered(cell.inputs()))
