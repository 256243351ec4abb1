"""Statements that are looked at only on demand, a turn at a time: claims in loops, and actions."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from typing import Any

from tollens.check.meaning.functions import Apply
from tollens.check.meaning.nodes import Frame, Global, Node, Run
from tollens.check.meaning.resolver import Resolver
from tollens.check.meaning.rules import Audit
from tollens.check.meaning.values import Value, to_data
from tollens.syntax import tree
from tollens.syntax.names import loop_names


class Reader:
    """Resolves the parts of one statement, with the functions that were defined above it."""

    def __init__(self, resolver: Resolver) -> None:
        self._outer = copy(resolver)
        self._outer.definitions, self._outer.library = dict(resolver.definitions), dict(resolver.library)
        self._resolved: dict[tuple[int, ...], tuple[Node, int, object]] = {}
        self.turns: list[tuple[Value, ...]] = []  # that the loop in hand has taken

    def resolved(
        self, part: tree.Expression | tree.Loop, local: Sequence[str], first: int
    ) -> tuple[Node, int]:
        """A node and the size of its frame. The local names have the slots from `first` on."""
        key: Any = id(part), *local
        if key not in self._resolved:
            resolver = copy(self._outer)
            resolver.hidden = []
            resolver.names = resolver.names | {name: Global(at) for at, name in enumerate(local, first)}
            if isinstance(part, tree.Loop):
                node = resolver.visiting(part, lambda names: Apply(self._note, names))
            else:
                node = resolver.expression(part)
            self._resolved[key] = node, resolver.frame_size, part  # kept, so that its id stays unique
        return self._resolved[key][:2]

    def _note(self, *values: Value) -> Any:
        self.turns.append(values)


class Turn:
    """A place within a statement: the values of the top-level names, and those of the local ones."""

    def __init__(self, reader: Reader, outer: list[Value], local: Mapping[str, Value]) -> None:
        self._reader, self._outer, self.local = reader, outer, local
        self._run = Run([*outer, *local.values()])

    def value(self, expression: tree.Expression) -> Value:
        node, size = self._reader.resolved(expression, list(self.local), len(self._outer))
        return node.evaluate(Frame(self._run, size))

    def data(self, expression: tree.Expression) -> Any:
        return to_data(self.value(expression))

    def holds(self, condition: tree.Expression | None) -> bool:
        return condition is None or bool(self.data(condition))

    def each(self, loop: tree.Loop) -> "list[Turn] | None":
        """The turns that are selected, or None if what the loop goes over is undefined."""
        node, size = self._reader.resolved(loop, list(self.local), len(self._outer))
        turns: list[tuple[Value, ...]] = []
        self._reader.turns = turns
        node.evaluate(audit := Audit(self._run, size, 0))
        names = [name.name for name in loop_names(loop)]
        return None if audit.found else [self._with(dict(zip(names, turn, strict=True))) for turn in turns]

    def statements(self, block: Sequence[tree.Statement]) -> "Iterator[tuple[Any, Turn]]":
        """What the block comes to, without its `let`s and its loops. A loop that is undefined stays."""
        turn = self
        for statement in block:
            if isinstance(statement, tree.Let):
                turn = turn._with({statement.name.name: turn.value(statement.value)})
            elif isinstance(statement, tree.Forall) and (turns := turn.each(statement.loop)) is not None:
                for inner in turns:
                    yield from inner.statements(statement.body)
            else:
                yield statement, turn

    def _with(self, more: Mapping[str, Value]) -> "Turn":
        return Turn(self._reader, self._outer, {**self.local, **more})
