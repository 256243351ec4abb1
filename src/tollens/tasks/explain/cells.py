"""The cells that a model shows, in the shape of its solutions."""

from collections.abc import Container, Iterable, Sequence
from typing import Any, TypeAlias

from tollens.base.deep import recursive
from tollens.compile.expansion import Expansion
from tollens.compile.traversal import Part, whole
from tollens.compile.values import Ragged
from tollens.solving.results import Solution
from tollens.solving.session import ModelSession
from tollens.tasks.cell import Cell
from tollens.tasks.explain.wording import indexed

Place: TypeAlias = tuple[str, tuple[int | str, ...]]  # a shown name, and a path into it


@recursive
def shown_cells(expansion: Expansion, absent: Container[Place] = ()) -> tuple[list[Cell], Solution]:
    """The cells, and the shape of a solution with their names in place of values."""
    cells: list[Cell] = []
    names = expansion.shown or [declaration.name for declaration in expansion.declarations]
    return cells, {name: lay_out(expansion, name, cells, absent) for name in names}


@recursive
def lay_out(expansion: Expansion, name: str, cells: list[Cell], absent: Container[Place] = ()) -> Any:
    """Append the cells of one name, the last axis fastest, and give their names in its shape."""

    def visit(part: Part) -> Any:
        if part.layer is None:
            cells.append(Cell(indexed(name, part.keys, expansion.names), name, part))
            return cells[-1].name
        parts = {each.path[-1]: visit(each) for each in part.children() if (name, each.path) not in absent}
        return parts if part.layer.by_key else list(parts.values())

    return visit(whole(expansion.names[name]))


@recursive
def optional_items(expansion: Expansion) -> dict[Place, Sequence[int]]:
    """The items of the shown lists whose length varies, each with the literals that put it there."""
    return {
        (name, item.path): item.present
        for name, value in (expansion.shown or {}).items()
        for part in whole(value).walk()
        if isinstance(part.value, Ragged)
        for item in part.children()
    }


class Equalities:
    """CNF literals that are true exactly when a cell has a value, made in batches as they are needed."""

    def __init__(self, session: ModelSession) -> None:
        self._session = session
        self._made: dict[tuple[Cell, Any], int] = {}

    def __call__(self, pairs: Iterable[tuple[Cell, Any]]) -> list[int]:
        pairs, lowering = list(pairs), self._session.lowering
        if new := [pair for pair in pairs if pair not in self._made]:
            literals = self._session.compiling(
                lambda: lowering.equivalent([cell.equals(lowering.build, value) for cell, value in new])
            )
            self._made.update(zip(new, literals, strict=True))
        return [self._made[pair] for pair in pairs]


def differing(cells: Iterable[Cell], first: Solution, second: Solution) -> list[str]:
    """The cells that differ; then the names that differ in no cell, as None does from [None]."""
    found = [cell for cell in cells if cell.read(first) != cell.read(second)]
    told = {cell.shown for cell in found}
    others = [name for name in first if name not in told and first[name] != second[name]]
    return [cell.name for cell in found] + others
