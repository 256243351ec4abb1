# cython: infer_types=True, boundscheck=False, wraparound=False
"""The steps for loops and statements."""

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.tollens.circuit.gates import read_by
from cython.cimports.tollens.circuit.ints import push
from cython.cimports.tollens.compile.plan.step import Run, Step
from cython.cimports.tollens.compile.values import Bit, Table, new_bit

from tollens.base.errors import Span, TollensError
from tollens.compile.operations import choosing, coerce, symbols
from tollens.compile.values import Guarded, Ragged, describe, is_constant, is_listed, spell


@cython.final
@cython.cclass
class Require(Step):
    """One instance of a constraint: a clause over gates, and the bindings that lead back to its source."""

    condition: Step
    group: cython.int
    slots: list[Any]

    def __init__(self, run: Run, span: Span, condition: Step, group: int, slots: Sequence[int]) -> None:
        Step.__init__(self, run, span)
        self.condition, self.group, self.slots = condition, group, list(slots)

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        return self.require(self.condition.alternatives(frame), frame)

    @cython.cfunc
    def require(self, alternatives: list[Any], frame: list[Any]) -> object:
        run: Run = self.run
        constant: cython.bint = True
        for value in alternatives:
            if type(value) is Bit:
                constant = False
            elif self.condition.literal(value) > 0:
                return None
        for at in range(run.guards.size):
            push(run.circuit.required, read_by(run.circuit, -run.guards.data[at], 1))
        for value in alternatives:
            if type(value) is Bit:
                push(run.circuit.required, read_by(run.circuit, cython.cast(Bit, value).literal, 1))
        run.circuit.end_requirement(self.group)
        for slot in self.slots:
            run.remember(frame[slot])
        return False if constant else None


@cython.final
@cython.cclass
class Loop(Step):
    """Runs its body for each binding. Its value is the list of the body's values.

    A target is a slot, or a tuple of targets to unpack into. A `where` that depends on variables gives
    guarded items, and with `as_list` those make a `Ragged`. A loop of statements has `exists`, to
    require that the collections are defined, and no value.
    """

    targets: list[Any]
    collections: list[Any]
    names: dict[str, int]
    where: Step
    body = cython.declare(Step, visibility="readonly")
    as_list: cython.bint
    exists: Require | None

    def __init__(
        self,
        run: Run,
        span: Span,
        binders: Sequence[tuple[Any, Step]],
        names: dict[str, int],
        where: Step | None,
        body: Step,
        as_list: bool,
        exists: Require | None = None,
    ) -> None:
        Step.__init__(self, run, span)
        self.targets = [target for target, _ in binders]
        self.collections = [collection for _, collection in binders]
        self.names, self.where, self.body, self.as_list = names, where, body, as_list
        self.exists = exists

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        items: list[Any] = []
        conditions: list[Any] = []
        try:
            self.nest(0, frame, items, conditions)
        except TollensError as error:
            self.explain(error, frame)
            raise
        if self.exists is None:
            result = choosing.sifted(self.blame(), items) if self.as_list and _any_guarded(items) else items
            return coerce.only_if(self.run.build, result, conditions) if conditions else result
        for defined in conditions:
            self.exists.require([new_bit(defined)], frame)
        return False if items else None

    @cython.cfunc
    def nest(
        self, depth: cython.Py_ssize_t, frame: list[Any], items: list[Any], conditions: list[Any]
    ) -> cython.int:
        source: Step = self.collections[depth]
        low: cython.longlong = 0
        high: cython.longlong = 0
        if source.ends(frame, cython.address(low), cython.address(high)) and high - low < self.run.turns_left:
            for number in range(low, high + 1):
                self.bind(depth, number, frame, items, conditions)
            return 0
        members = source.value(frame)
        if type(members) is not range and type(members) is not list:
            members = symbols.characters(source.blame(), coerce.known(members, conditions))
            if type(members) is Ragged:
                return self.nest_ragged(depth, members, frame, items, conditions)
            members = coerce.members_of(members)
        if type(members) is range and members.stop - members.start > self.run.turns_left:
            self.run.turns_left = -1
            self.run.spend(source.span)
        for member in members:
            self.bind(depth, member, frame, items, conditions)
        return 0

    @cython.cfunc
    def nest_ragged(
        self, depth: cython.Py_ssize_t, row: Any, frame: list[Any], items: list[Any], conditions: list[Any]
    ) -> cython.int:
        """Each turn counts only if its item is there, as if a `where` said so."""
        build = self.run.build
        for member in row.items:
            found: list[Any] = []
            needed: list[Any] = []
            push(self.run.guards, member.guard)
            self.bind(depth, member.value, frame, found, needed)
            self.run.guards.size -= 1
            conditions += [build.circuit.either(-member.guard, defined) for defined in needed]
            if self.exists is None:
                items += [coerce.guarded(build, item, member.guard) for item in found]
        return 0

    @cython.cfunc
    @cython.inline
    def bind(
        self,
        depth: cython.Py_ssize_t,
        member: object,
        frame: list[Any],
        items: list[Any],
        conditions: list[Any],
    ) -> cython.int:
        self.run.turns_left -= 1
        if self.run.turns_left < self.run.next_breath:
            self.run.spend(self.span)
        target = self.targets[depth]
        if type(target) is int:
            frame[cython.cast(cython.Py_ssize_t, target)] = member
        else:
            self.unpack(self.collections[depth], target, member, frame)
        if depth + 1 == len(self.targets):
            return self.turn(frame, items)
        return self.nest(depth + 1, frame, items, conditions)

    @cython.cfunc
    def turn(self, frame: list[Any], items: list[Any]) -> cython.int:
        guard: cython.int = 0
        if self.where is not None:
            selected = self.where.value(frame)
            if type(selected) is Bit:
                guard = cython.cast(Bit, selected).literal
            elif self.where.literal(selected) < 0:
                return 0
        if self.exists is None:
            value = self.body.value(frame)
            items.append(Guarded(value, guard) if guard else value)
            if len(items) > self.run.most_items:
                self.blame().check_length(len(items))
        elif guard:
            push(self.run.guards, guard)
            self.body.value(frame)
            self.run.guards.size -= 1
        elif self.body.value(frame) is False and not items:
            items.append(False)
        return 0

    def unpack(self, source: Step, target: Any, member: Any, frame: list[Any]) -> None:
        if type(target) is int:
            frame[target] = member
            return
        if type(member) is list and len(member) == len(target):
            for at in range(len(member)):
                self.unpack(source, target[at], member[at], frame)
            return
        conditions: list[Any] = []
        whole = coerce.known(member, conditions)
        in_order = is_listed(whole) and not (type(whole) is Table and whole.is_object)
        parts = coerce.items_of(source.blame(), whole) if in_order else []
        if len(parts) != len(target):
            found = spell(whole) if in_order else describe(whole)
            hint = None if in_order else "for every pair write 'i in S, j in S'"
            if isinstance(whole, str):
                hint = "a loop over an object gives its keys; items(o), from 'use lists', gives pairs"
            raise TollensError(f"cannot unpack {found} into {len(target)} names", self.span, hint)
        self.unpack(
            source, target, [coerce.only_if(self.run.build, part, conditions) for part in parts], frame
        )

    def explain(self, error: TollensError, frame: list[Any]) -> None:
        """Add the bindings to an error's message."""
        known = [(name, frame[slot]) for name, slot in self.names.items() if frame[slot] is not None]
        error.bindings = {
            **{name: spell(value) for name, value in known if is_constant(value)},
            **error.bindings,
        }


@cython.cfunc
def _any_guarded(items: list[Any]) -> cython.bint:
    guarded = Guarded
    for item in items:  # noqa: SIM110 (a plain loop compiles to C)
        if type(item) is guarded:
            return True
    return False


@cython.final
@cython.cclass
class Block(Step):
    """Statements. One that is a false constant has the value False; with `stops`, the rest are not run."""

    statements: list[Any]
    stops: cython.bint

    def __init__(self, run: Run, span: Span, statements: Sequence[Step], stops: bool = False) -> None:
        Step.__init__(self, run, span)
        self.statements, self.stops = list(statements), stops

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        failed: cython.bint = False
        statement: Step
        for statement in self.statements:
            if statement.value(frame) is False:
                failed = True
                if self.stops:
                    break
        return False if failed else None


@cython.final
@cython.cclass
class Attempt(Step):
    """A shortcut, and the statement to run if that meets an error. The shortcut requires no more."""

    shortcut: Step
    statement: Step

    def __init__(self, run: Run, span: Span, shortcut: Step, statement: Step) -> None:
        Step.__init__(self, run, span)
        self.shortcut, self.statement = shortcut, statement

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        guards: cython.Py_ssize_t = self.run.guards.size
        try:
            return self.shortcut.value(frame)
        except TollensError:
            self.run.guards.size = guards
        return self.statement.value(frame)


@cython.final
@cython.cclass
class Assign(Step):
    slot: cython.Py_ssize_t
    source: Step

    def __init__(self, run: Run, span: Span, slot: int, source: Step) -> None:
        Step.__init__(self, run, span)
        self.slot, self.source = slot, source

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        frame[self.slot] = self.source.value(frame)
        return None


@cython.final
@cython.cclass
class Filling(Step):
    """An expression in a label. Braces may be meant as text, so a fault is only a warning, and gives None."""

    source: Step

    def __init__(self, run: Run, span: Span, source: Step) -> None:
        Step.__init__(self, run, span)
        self.source = source

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        guards: cython.Py_ssize_t = self.run.guards.size
        try:
            if is_constant(value := self.source.value(frame)):
                coerce.check_cells(self.run.build, value)
                return value
            cause = "it depends on a variable"
        except TollensError as error:
            self.run.guards.size, cause = guards, error.message
        warn_of_unfilled(self.run.build, self.span, cause)
        return None


def warn_of_unfilled(build: Any, span: Span, cause: str) -> None:
    build.at = span
    build.warn(f"this is not filled in: {cause}", "for braces as text, write {{ and }}")
