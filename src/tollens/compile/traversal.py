"""The one way to walk over a compiled value.

Only `layer_of` knows how values nest. A new kind joins a union in `values.py`, and mypy then asks for its
case here.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, assert_never

from tollens.circuit.gates import TRUE
from tollens.cnf.names import Key, key_text
from tollens.compile.integers.linear import Linear
from tollens.compile.values import (
    Bit,
    Compiled,
    Guarded,
    Partial,
    Ragged,
    Scalar,
    Symbolic,
    Table,
    Word,
    is_constant,
)

if TYPE_CHECKING:
    from tollens.compile.values import Compound


class Layer(NamedTuple):
    """The outermost level of a compound value: a collection, or a condition around one item."""

    items: Sequence[Compiled]
    rebuild: Callable[[list[Any], int], Compiled]  # from other items and another condition
    keys: Sequence[Key] | None = None  # None around one item
    condition: int = TRUE
    by_key: bool = False  # whether a solution holds it as an object, not as a list


def layer_of(value: "Compound") -> Layer:
    match value:
        case Partial():
            return Layer([value.value], lambda items, holds: Partial(items[0], holds), None, value.defined)
        case Guarded():
            return Layer([value.value], lambda items, holds: Guarded(items[0], holds), None, value.guard)
        case list() | range():
            return Layer(value, lambda items, _: items, range(1, len(value) + 1))
        case Ragged():
            return Layer(value.packed, lambda items, _: Ragged(items), range(1, len(value.items) + 1))
        case Table():
            by_key = not isinstance(value.keys, range)
            return Layer(value.items, lambda items, _: value.holding(items), value.keys, by_key=by_key)
        case _:
            assert_never(value)


class Part(NamedTuple):
    """A scalar or a collection within a value, with the way to it and the literals that it hangs on."""

    value: Compiled  # never a Partial or a Guarded
    keys: tuple[Key, ...] = ()  # its indices in the model
    path: tuple[int | str, ...] = ()  # its subscripts in a solution
    present: tuple[int, ...] = ()  # all hold if a solution has this place, be it as None
    defined: tuple[int, ...] = ()  # all hold if it has a value there
    layer: Layer | None = None  # of a collection

    def children(self) -> Iterator["Part"]:
        if (layer := self.layer) is None:
            return
        for at, (key, item) in enumerate(zip(layer.keys or (), layer.items, strict=True)):
            path = (*self.path, key_text(key) if layer.by_key else at)
            yield _unwrapped(item, (*self.keys, key), path, self.defined)

    def walk(self) -> Iterator["Part"]:
        """It and all within it: a collection before its items, and the last axis fastest."""
        yield self
        for child in self.children():
            yield from child.walk()

    def read(self, data: Any) -> Any:
        """Its value, given that of the whole in a solution. None if it is undefined or not there."""
        for step in self.path:
            if data is None or (isinstance(step, int) and step >= len(data)):
                return None
            data = data[step]
        return data


def whole(value: Compiled) -> Part:
    return _unwrapped(value, (), (), ())


def _unwrapped(
    value: Compiled, keys: tuple[Key, ...], path: tuple[int | str, ...], present: tuple[int, ...]
) -> Part:
    defined = present
    while not isinstance(value, Scalar):
        layer = layer_of(value)
        if layer.keys is not None:
            return Part(value, keys, path, present, defined, layer)
        defined = (*defined, layer.condition)
        if isinstance(value, Guarded):
            present = defined
        [value] = layer.items
    return Part(value, keys, path, present, defined)


def rewritten(value: Compiled, scalar: Callable[[Scalar], Scalar], literal: Callable[[int], int]) -> Compiled:
    """A value of the same shape, with each scalar and each condition replaced. Constants stay."""
    if is_constant(value):
        return value
    if isinstance(value, Scalar):
        return scalar(value)
    layer = layer_of(value)
    return layer.rebuild([rewritten(item, scalar, literal) for item in layer.items], literal(layer.condition))


def literals_of(part: Part, of_integer: Callable[[Linear], Sequence[int]]) -> Sequence[int]:
    """The literals that spell a scalar. Constants and collections have none of their own."""
    if not isinstance(value := part.value, Scalar):
        return ()
    match value:
        case Bit():
            return [value.literal]
        case Word():
            return value.bits
        case Linear():
            return of_integer(value)
        case Symbolic():
            return of_integer(value.code)
        case int() | str():
            return ()
        case _:
            assert_never(value)
