"""What `draw` gives, as plain data: layers, whose arguments are nested as the values of a solution are."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial
from typing import Any, NamedTuple, TypeAlias

DIFFERS, DEDUCED, BEHIND = "differs", "deduced", "behind"

Place: TypeAlias = tuple[int | str, ...]  # the number of an argument among all, and a path into it


class Pencil(NamedTuple):
    """A single value that depends on variables. A constant stands bare."""

    value: Any
    place: Place
    is_known: bool = True
    mark: str = ""


class Layer(NamedTuple):
    name: str
    arguments: list[Any]


Picture: TypeAlias = list[Layer]


class Drawn(dict[str, Any]):
    """The shown values of a solution, which also has pictures. They are worked out when someone looks."""

    def __init__(self, shown: Mapping[str, Any], has_show: bool, draw: Callable[[], list[Picture]]) -> None:
        super().__init__(shown)
        self.has_show, self._draw = has_show, draw

    @cached_property
    def pictures(self) -> list[Picture]:
        return self._draw()

    def __reduce__(self) -> tuple[Any, ...]:
        """Without the way back to the model, which cannot be pickled."""
        return Drawn, (dict(self), self.has_show, partial(list, self.pictures))


class Unveiling(NamedTuple):
    """A solution's pictures as the steps of `hint` fill them in. Step 0 is the start."""

    pictures: list[Picture]
    known_from: dict[Place, int]
    marks: list[dict[Place, str]]  # of each step

    def at(self, step: int, marked: bool = True) -> list[Picture]:
        marks = self.marks[step] if marked else {}

        def as_of_then(pencil: Pencil) -> Pencil:
            value, place, _, _ = pencil
            return Pencil(value, place, self.known_from.get(place, step + 1) <= step, marks.get(place, ""))

        return retouched(self.pictures, as_of_then)


def leaves(data: Any) -> Iterator[Any]:
    if isinstance(data, (list, dict)):
        for item in data.values() if isinstance(data, dict) else data:
            yield from leaves(item)
    else:
        yield data


def plain(cell: Any) -> Any:
    """Its value, known or not."""
    return cell.value if isinstance(cell, Pencil) else cell


def retouched(pictures: list[Picture], change: Callable[[Pencil], Any]) -> list[Picture]:
    def visit(data: Any) -> Any:
        if isinstance(data, dict):
            return {key: visit(item) for key, item in data.items()}
        if isinstance(data, list):
            return list(map(visit, data))
        return change(data) if isinstance(data, Pencil) else data

    return [[Layer(name, visit(arguments)) for name, arguments in picture] for picture in pictures]


def unsolved(pictures: list[Picture]) -> list[Picture]:
    return retouched(pictures, lambda pencil: pencil._replace(is_known=False, mark=""))


def contrasted(pictures: list[Picture], others: list[Picture]) -> list[Picture]:
    """With a mark on each value that the others do not share."""
    cells = leaves([layer.arguments for picture in others for layer in picture])
    theirs = {cell.place: cell.value for cell in cells if isinstance(cell, Pencil)}
    return retouched(
        pictures, lambda ours: ours if theirs.get(ours.place) == ours.value else ours._replace(mark=DIFFERS)
    )
