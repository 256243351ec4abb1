"""The shape and the domain, or the value, of each global name, in a line."""

from collections.abc import Sequence

from tollens.cnf.names import Axis, PerRow
from tollens.compile.declarations import Declaration, Unknown
from tollens.compile.expansion import Expansion
from tollens.compile.integers.linear import Linear
from tollens.compile.values import Bit, Table, Value, Word, describe, is_constant, is_listed, spell

SAMPLE = 10_000  # cells of an array that are looked at for their domains
MOST_DOMAINS = 3
LONGEST = 200


def descriptions(expansion: Expansion) -> dict[str, str]:
    declared = {each.name: _variable(each) for each in expansion.declarations}
    return {name: declared.get(name) or _value(value) for name, value in expansion.names.items()}


def _variable(declaration: Declaration) -> str:
    _, axes, cells, _ = declaration
    kinds = {id(getattr(cell, "declared", None)): cell for cell in cells[:SAMPLE]}
    domains = list(dict.fromkeys(map(_domain, kinds.values()))) or ["nothing"]
    domain = " or ".join(domains[:MOST_DOMAINS] + ["…"] * (len(domains) > MOST_DOMAINS))
    if not axes:
        return f"in {domain}"
    sizes = " × ".join("…" if isinstance(axis, PerRow) else str(len(axis)) for axis in axes)
    count = f"{sizes} = {len(cells):,}" if len(axes) > 1 else sizes
    return f"{count} cells, indexed by {' and '.join(map(_axis, axes))}, each in {domain}"


def _axis(axis: Axis) -> str:
    return "a set for each row" if isinstance(axis, PerRow) else spell(axis)


def _domain(cell: Unknown) -> str:
    if isinstance(cell, (Bit, Word)):
        return "bool" if isinstance(cell, Bit) else f"bits({len(cell.bits)})"
    values: Sequence[Value] = cell.declared
    return spell([cell.build.symbols[code] for code in values] if cell.symbolic else values)


def _value(value: Value) -> str:
    sizes, item = [], value
    while is_listed(item) and not isinstance(item, range):
        items = item.items if isinstance(item, Table) else item
        sizes.append(str(len(items)))
        if not items or len({len(each) if isinstance(each, list) else None for each in items}) > 1:
            break
        item = items[0]
    shape = f"{describe(value)} of {' × '.join(sizes)}" if sizes else ""
    if isinstance(value, Table):
        keys = spell(value.keys)
        shape += f", indexed by {keys}"
    if is_constant(value):
        text = spell(value)
        return f"{shape}: " * bool(shape) + text[:LONGEST] + "…" * (len(text) > LONGEST)
    if isinstance(value, Linear):
        return "an integer within {}..{}".format(*map(spell, value.bounds()))
    return f"{shape or describe(value)}, which depends on variables"
