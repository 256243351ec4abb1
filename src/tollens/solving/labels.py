"""What to call the variables of a CNF, in the words of the model."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from tollens.cnf.names import Axis, Binary, Cell, Flag, Key, Ladder, NameMap, OneHot, places


def cell_names(name: str, axes: Sequence[Axis]) -> list[str]:
    """In the order of the cells."""
    if any(sign in name for sign in "¬∧∨→↔⊕⊤⊥"):  # other tools' formats allow any name
        name = _constant(name)
    if not axes:
        return [name]
    return [f"{name}[{', '.join(map(_constant, place))}]" for place in places(axes)]


def literal_labels(names: NameMap | None, variables: Iterable[int]) -> dict[int, str]:
    """For both signs of each variable. Helpers are t1, t2, …, and with no names variable 7 is x7."""
    known: dict[int, str] = {}
    for named in names or ():
        for name, cell in zip(cell_names(named.name, named.axes), named.cells, strict=True):
            for x, text, opposite in _meanings(name, cell):
                known[x], known[-x] = text, opposite
    taken = set(known.values())
    helpers = (f"t{number}" for number in count(1) if f"t{number}" not in taken)
    labels = {}
    for v in sorted(variables):
        labels[v] = known.get(v) or (next(helpers) if names else f"x{v}")
        labels[-v] = known.get(-v) or f"¬{labels[v]}"
    return labels


def _meanings(name: str, cell: Cell) -> Iterator[tuple[int, str, str]]:
    """Each literal, what it says, and what its complement says."""
    match cell:
        case Flag():
            yield cell.literal, name, f"¬{name}"
        case OneHot():
            for x, value in zip(cell.literals, map(_constant, cell.values), strict=False):
                yield x, f"{name} = {value}", f"{name} ≠ {value}"
        case Ladder(values=values, literals=literals):
            # Symbols have no order to speak of, so a step is told by the values on either side of it.
            for step, x in enumerate(literals, 1):
                if isinstance(values[step], str):
                    yield x, _among(name, values[step:]), _among(name, values[:step])
                else:
                    yield x, f"{name} ≥ {values[step]}", f"{name} ≤ {values[step - 1]}"
        case Binary():
            base = f"({name} {'+' if cell.offset < 0 else '-'} {abs(cell.offset)})" if cell.offset else name
            for place, x in enumerate(cell.literals):
                yield x, f"{base}.bit{place}", f"¬{base}.bit{place}"


def _among(name: str, values: Sequence[int | str]) -> str:
    listed = ", ".join(map(_constant, values))
    return f"{name} = {listed}" if len(values) == 1 else f"{name} in [{listed}]"


def _constant(value: Key) -> str:
    """A symbol that is no plain word is quoted, so that no two cells get one name."""
    if isinstance(value, tuple):
        return f"[{', '.join(map(_constant, value))}]"
    if isinstance(value, int) or value.isidentifier():
        return str(value)
    return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
