"""Each bit of a machine's variables as a condition in the language."""

from collections.abc import Iterator

from tollens.cnf.names import Key, places
from tollens.compile.declarations import Declaration, Unknown, inputs_of
from tollens.compile.values import Bit, Word


def conditions(declaration: Declaration) -> Iterator[tuple[int, str]]:
    """Both literals of every bit, each with its text."""
    for place, cell in zip(places(declaration.axes), declaration.cells, strict=True):
        name = declaration.name + (f"[{', '.join(map(_constant, place))}]" if place else "")
        for at, bit in enumerate(inputs_of(cell)):
            yield from zip((bit, -bit), _texts(name, cell, at), strict=True)


def _texts(name: str, cell: Unknown, at: int) -> tuple[str, str]:
    if isinstance(cell, (Bit, Word)):
        name += f"[{at}]" * isinstance(cell, Word)
        return name, f"not {name}"
    if cell.encoding == "binary":
        number = f"({name} {'-' if cell.offset > 0 else '+'} {abs(cell.offset)})" if cell.offset else name
        digit = f"{number} // {2**at} % 2" if at else f"{number} % 2"
        return f"{digit} = 1", f"{digit} = 0"
    if not cell.symbolic:
        if cell.encoding == "direct":
            return f"{name} = {cell.values[at]}", f"{name} != {cell.values[at]}"
        return f"{name} >= {cell.values[at + 1]}", f"{name} <= {cell.values[at]}"
    symbols = [_constant(cell.build.symbols[code]) for code in cell.values]
    chosen = symbols[at : at + 1] if cell.encoding == "direct" else symbols[at + 1 :]
    if len(chosen) == 1:
        return f"{name} = {chosen[0]}", f"{name} != {chosen[0]}"
    return f"{name} in [{', '.join(chosen)}]", f"{name} not in [{', '.join(chosen)}]"


def _constant(value: Key) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_constant, value))}]"
    return (
        '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"' if isinstance(value, str) else str(value)
    )
