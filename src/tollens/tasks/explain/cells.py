"""The single values that a model shows, each with its name and a literal for "it has this value"."""

from collections.abc import Container, Iterable, Sequence
from typing import Any, TypeAlias

from tollens.base.deep import recursive
from tollens.circuit.gates import TRUE
from tollens.compile.builder import Builder
from tollens.compile.encoders import binary
from tollens.compile.expansion import Expansion
from tollens.compile.integers import atoms
from tollens.compile.integers.linear import Linear
from tollens.compile.traversal import Part, whole
from tollens.compile.values import Bit, Ragged, Symbolic, Value, Word
from tollens.solving.results import Solution
from tollens.solving.session import ModelSession
from tollens.tasks.explain.wording import indexed

Place: TypeAlias = tuple[str, tuple[int | str, ...]]  # a shown name, and a path into it


class Cell:
    def __init__(self, name: str, shown: str, part: Part) -> None:
        self.name = name
        self.shown = shown  # the name that it is a part of
        self.part = part
        self.value: Value = part.value
        self.defined = part.defined  # literals; unless they all hold, it reads as None

    def read(self, solution: Solution) -> Any:
        return self.part.read(solution[self.shown])

    @property
    def bounds(self) -> tuple[int, int] | None:
        if isinstance(self.value, Word):
            return 0, 2 ** len(self.value.bits) - 1
        return self.value.bounds() if isinstance(self.value, Linear) else None

    def choices(self, most: int) -> Sequence[Any]:
        """All values that it might have, or none if they are numbers and more than `most`."""
        if bounds := self.bounds:
            return range(bounds[0], bounds[1] + 1) if bounds[1] - bounds[0] < most else ()
        if isinstance(self.value, Bit):
            return (0, 1) if self.value.numeric else (False, True)
        return self.value.symbols if isinstance(self.value, Symbolic) else ()

    def equals(self, build: Builder, data: Any) -> int:
        circuit = build.circuit
        if data is None:
            return -circuit.all_of(self.defined)
        match self.value:
            case Bit(literal=literal):
                same = literal if data else -literal
            case Word(bits=bits):
                same = circuit.all_of([bit if data >> place & 1 else -bit for place, bit in enumerate(bits)])
            case Linear():
                same = atoms.is_zero(build, self.value - int(data))
            case Symbolic(code=code):
                same = atoms.is_zero(build, code - build.code_of(data))
            case _:
                same = TRUE
        return circuit.all_of([*self.defined, same])

    def beyond(self, build: Builder, sign: int, bound: int) -> int:
        """That a number is at least the bound or, with a sign of -1, at most. The bound is in its range."""
        if isinstance(self.value, Word):
            sides = [self.value.bits, binary.constant(bound, len(self.value.bits))][::sign]
            holds = binary.at_least(build.circuit, sides[0], sides[1])
        else:
            holds = atoms.not_negative(build, (self.value - bound) * sign)
        return build.circuit.all_of([*self.defined, holds])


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
