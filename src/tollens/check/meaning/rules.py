# cython: nonecheck=True
"""Constraints and their blocks. They have no value: running one notes each instance that is false."""

from typing import Any, NamedTuple

import cython

from tollens.base.errors import Span
from tollens.check.meaning.values import to_text

if not cython.compiled:
    from tollens.check.meaning.nodes import Frame, Loop, Node, Run
    from tollens.check.meaning.values import Value, pile, to_data

Violation = NamedTuple("Violation", [("span", Span), ("label", str | None), ("bindings", dict[str, Any])])  # noqa: UP014
# `turn` counts the instances of this wish that came before.
Broken = NamedTuple("Broken", [("instance", Violation), ("weight", int), ("turn", int)])  # noqa: UP014


class Enough(Exception):
    """An audit has found as many violations as it was asked for."""


@cython.cclass
class Audit(Frame):
    found = cython.declare(list, visibility="readonly")
    broken = cython.declare(list, visibility="readonly")
    turns = cython.declare(dict, visibility="readonly")  # of each wish, by its span
    wanted: cython.Py_ssize_t

    def __init__(self, run: Run, size: int, wanted: int) -> None:
        self.run, self.slots, self.found, self.wanted = run, [None] * size, [], wanted
        self.broken, self.turns = [], {}


@cython.cclass
class Site:
    """Where a rule stands: its text, its innermost label, and the loop variables around it."""

    span: Any
    label: list[str | Node] | None
    bindings: dict[str, Node]

    def __init__(self, span: Span, label: list[str | Node] | None, bindings: dict[str, Node]) -> None:
        self.span, self.label, self.bindings = span, label, bindings

    @cython.cfunc
    def instance(self, audit: Audit) -> Any:
        label = None
        if self.label is not None:
            label = "".join(
                [part if isinstance(part, str) else to_text(_read(part, audit)) for part in self.label]
            )
        bindings = {name: _read(node, audit) for name, node in self.bindings.items()}
        return Violation(self.span, label, bindings)

    @cython.cfunc
    def report(self, audit: Audit) -> cython.int:
        audit.found.append(self.instance(audit))
        if len(audit.found) == audit.wanted:
            raise Enough
        return 0


@cython.cfunc
def _read(node: Node, frame: Frame) -> Any:
    return to_data(node.value(frame))


@cython.cclass
class Constraint(Node):
    condition: Node
    site: Site

    def __init__(self, condition: Node, site: Site) -> None:
        self.condition, self.site = condition, site

    @cython.cfunc
    def value(self, frame: Frame) -> Value | None:
        if not self.condition.value(frame).is_true():
            self.site.report(frame)
        return None


@cython.cclass
class Wish(Node):
    weight: Node
    condition: Node
    site: Site

    def __init__(self, weight: Node, condition: Node, site: Site) -> None:
        self.weight, self.condition, self.site = weight, condition, site

    @cython.cfunc
    def value(self, frame: Frame) -> Value | None:
        audit: Audit = cython.cast(Audit, frame, typecheck=True)
        turn = audit.turns.get(self.site.span, 0)
        audit.turns[self.site.span] = turn + 1
        if not self.condition.value(frame).is_true():
            audit.broken.append(Broken(self.site.instance(audit), int(_read(self.weight, frame)), turn))
        return None


@cython.cclass
class Forall(Node):
    loop: Loop
    body: Node
    site: Site

    def __init__(self, loop: Loop, body: Node, site: Site) -> None:
        self.loop, self.body, self.site = loop, body, site

    @cython.cfunc
    def value(self, frame: Frame) -> Value | None:
        turns = pile(False)
        self.loop.gather(frame, self.body, turns)
        if not turns.defined:
            self.site.report(frame)
        return None


@cython.cclass
class Let(Node):
    slot: cython.Py_ssize_t
    definition: Node

    def __init__(self, slot: int, definition: Node) -> None:
        self.slot, self.definition = slot, definition

    @cython.cfunc
    def value(self, frame: Frame) -> Value | None:
        frame.slots[self.slot] = self.definition.value(frame)
        return None


@cython.cclass
class Block(Node):
    rules: list[Node]

    def __init__(self, rules: list[Node]) -> None:
        self.rules = rules

    @cython.cfunc
    def value(self, frame: Frame) -> Value | None:
        for rule in self.rules:
            rule.value(frame)
        return None
