"""What an action does to a state. It shares no logic with the compiler.

Each state that is assigned has a *map*: an array of its shape that holds the numbers of its cells, or those
of its bits. A target, looked up in the map, tells which of them it stands for.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from tollens.check.evaluator import Scalar, Violation
from tollens.check.meaning.values import to_data, to_text
from tollens.check.meaning.variables import Variable
from tollens.check.turns import Turn
from tollens.syntax import tree


class Instance(NamedTuple):
    action: str
    arguments: list[Any]


class Fault(Exception):
    def __init__(self, statement: tree.Statement, what: str) -> None:
        self.violation = Violation(statement.span, what, {})


class NotEnabled(Fault):
    pass


def map_name(state: str) -> str:
    return f"(map of {state})"


def map_of(statement: tree.Var, declared: tree.Declared) -> tree.Var:
    span, axes = statement.span, declared.axes
    zero, one = tree.Number(span, 0), tree.Number(span, 1)
    if isinstance(statement.domain, tree.BitsDomain):
        axes = (*axes, tree.Range(span, zero, tree.Arithmetic(span, ("-",), (statement.domain.width, one))))
    name = tree.Name(span, map_name(declared.name.name))
    return tree.Var(
        span, "var", (tree.Declared(name, axes),), tree.Range(span, zero, tree.Number(span, 2**62))
    )


def on_map(target: tree.Expression) -> tree.Expression:
    if isinstance(target, tree.Index):
        return target._replace(base=on_map(target.base))
    return tree.Name(target.span, map_name(target.name))  # type: ignore[union-attr]


def enabled(action: tree.Action, outside: Turn) -> Iterator[tuple[Instance, Turn]]:
    for turn in outside.each(action.loop) or ():
        if turn.holds(action.when):
            yield Instance(action.name.name, [to_data(value) for value in turn.local.values()]), turn


class Effect:
    """The assignments of one instance. Their targets are already on the maps."""

    def __init__(self, variables: Mapping[str, Variable], words: Sequence[str]) -> None:
        self._variables = variables
        self._bits = {  # for each state of bit-vectors, the cell and the place that each number stands for
            name: [
                (cell, place)
                for cell, values in enumerate(variables[name].choices())
                for place in range(values[-1].bit_length())
            ]
            for name in words
        }

    def after(self, action: tree.Action, turn: Turn, state: Mapping[str, Sequence[Scalar]]) -> dict[str, Any]:
        """The cells of each state that it assigns. Raises `Fault`."""
        written: dict[tuple[str, int], Any] = {}
        changed: dict[str, Any] = {}
        for statement, inner in turn.statements(action.body):
            if not isinstance(statement, tree.Assignment):
                raise Fault(statement, "goes over a list that is undefined")
            name, quoted = statement.state.name, statement.target.span.text
            cells = changed.setdefault(name, list(state[name]))
            numbers, values = inner.data(statement.target), inner.data(statement.value)
            for number, value in _matched(statement, numbers, values):
                if written.setdefault((name, number), value) != value:
                    raise Fault(statement, f"gives {quoted} two different values")
                if name in self._bits:
                    cell, place = self._bits[name][number]
                    cells[cell] = cells[cell] & ~(1 << place) | value << place
                else:
                    cells[number] = value
            for _, value in self._variables[name].strays(cells):
                raise Fault(statement, f"sets {quoted} to {to_text(value)}, which is outside its domain")
        return changed


def _matched(statement: tree.Assignment, numbers: Any, value: Any) -> Iterator[tuple[int, Any]]:
    if numbers is None:
        raise Fault(statement, f"assigns {statement.target.span.text} with an index out of range")
    if value is None:
        raise Fault(statement, f"sets {statement.target.span.text} to a value that is undefined")
    if isinstance(numbers, int):
        yield numbers, value
    elif isinstance(value, int):  # a bit-vector
        yield from ((number, value >> place & 1) for place, number in enumerate(numbers))
    else:
        ours, theirs = (each.values() if isinstance(each, dict) else each for each in (numbers, value))
        for part, item in zip(ours, theirs, strict=True):
            yield from _matched(statement, part, item)
