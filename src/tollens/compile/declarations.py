"""Declared variables: their index sets, their domains, and how the engine's answer spells their values."""

from collections.abc import Callable, Sequence
from math import prod
from typing import NamedTuple

from tollens.base.errors import TollensError
from tollens.cnf.names import Axis, Binary, Cell, Flag, Ladder, OneHot
from tollens.compile.builder import Builder
from tollens.compile.integers.linear import Linear
from tollens.compile.integers.variable import Variable, compact
from tollens.compile.operations.coerce import length_of, members_of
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


def constants_of(value: Value, role: str) -> Axis:
    """A range, or a list of integers or of symbols."""
    if not is_listed(value):
        hint = f"for a range write 1..{spell(value)}" if isinstance(value, int) else None
        raise TollensError(f"{role} is a range or a list, not {describe(value)}", hint=hint)
    if not is_constant(value):
        raise TollensError(f"{role} must be constant, but this depends on a variable")
    members = members_of(value)
    if isinstance(members, range):
        return members
    for member in members:
        if isinstance(member, bool) or not isinstance(member, (int, str)):
            hint = "indices(…) numbers the items of any list" if is_listed(member) else None
            raise TollensError(f"{role} holds integers or symbols, not {describe(member)}", hint=hint)
        if isinstance(member, str) != isinstance(members[0], str):
            raise TollensError(f"{role} mixes integers and symbols: {spell(members[0])} and {spell(member)}")
    return tuple([member if isinstance(member, str) else int(member) for member in members])


def axis_of(value: Value) -> Axis:
    axis = constants_of(value, "an index set")
    seen = set()
    for key in () if isinstance(axis, range) else axis:
        if key in seen:
            raise TollensError(f"an index set holds {spell(key)} twice")
        seen.add(key)
    return axis


def domain_of(value: Value) -> Domain:
    values = constants_of(value, "a domain")
    if values and isinstance(values[0], str):
        return Domain("symbols", list(dict.fromkeys(values)))
    if values and not isinstance(values, range):
        values = compact(sorted(set(values)))  # type: ignore[arg-type, assignment]
    return Domain("integers", values)


def declare(build: Builder, axes: Sequence[Axis], domain: Domain, group: int) -> tuple[Value, list[Unknown]]:
    """New variables: the value that their name has, and the cells in a flat list."""
    sizes = [length_of(axis) for axis in axes]
    build.cells += prod([size or 1 for size in sizes]) * max(1, domain.width // 8)
    if build.cells > build.limits.variables:
        message = f"the variables have more than {build.limits.variables:,} cells"
        raise TollensError(message, hint=build.limits.hint("variables"))
    cells: list[Unknown]
    level: list[Value]
    if domain.kind == "bool":
        level = cells = [Bit(literal) for literal in build.circuit.inputs(prod(sizes))]
    elif domain.kind == "bits":
        level = cells = [Word(build.circuit.inputs(domain.width)) for _ in range(prod(sizes))]
    else:
        symbolic = domain.kind == "symbols"
        values = compact(sorted(map(build.code_of, domain.values))) if symbolic else domain.values or range(1)
        variables = [Variable(build, values, group, symbolic) for _ in range(prod(sizes))]
        cells, level = list(variables), [Linear({variable: 1}) for variable in variables]
        if symbolic:
            level = [Symbolic(code, domain.values) for code in level]
    for depth in reversed(range(len(axes))):
        shape, size = (
            Table(axes[depth] if isinstance(axes[depth], range) else list(axes[depth]), []),
            sizes[depth],
        )
        level = [shape.holding(level[row * size : (row + 1) * size]) for row in range(prod(sizes[:depth]))]
    return level[0], cells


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
