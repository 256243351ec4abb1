# cython: infer_types=True, boundscheck=False, wraparound=False
"""The steps that decide what else is evaluated: connectives, `if`, loops and statements."""

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.tollens.circuit.gates import read_by
from cython.cimports.tollens.circuit.ints import push
from cython.cimports.tollens.compile.plan.step import Run, Step
from cython.cimports.tollens.compile.values import Bit, Table, new_bit

from tollens.base.errors import Span, TollensError
from tollens.compile.operations import choosing, coerce, logic
from tollens.compile.values import Digit, Guarded, Undefined, describe, is_constant, is_listed, spell


@cython.final
@cython.cclass
class Negation(Step):
    operand: Step

    def __init__(self, run: Run, span: Span, operand: Step) -> None:
        Step.__init__(self, run, span)
        self.operand = operand

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        value = self.operand.value(frame)
        if type(value) is Bit:
            return new_bit(-cython.cast(Bit, value).literal)
        return not value if type(value) is bool else logic.invert(self.blame(), value)


@cython.final
@cython.cclass
class Junction(Step):
    """A chain of one connective. A constant that decides it keeps the operands to its right from running."""

    operator: str
    operands: list[Any]
    decisive: Any
    disjunctive: cython.bint

    def __init__(self, run: Run, span: Span, operator: str, operands: Sequence[Step]) -> None:
        Step.__init__(self, run, span)
        self.operator = operator
        self.operands = list(operands)
        self.decisive = {"and": False, "or": True, "implies": False}.get(operator)
        self.disjunctive = operator in ("or", "implies")

    @cython.cfunc
    def gather(self, frame: list[Any]) -> list[Any]:
        values: list[Any] = []
        decided: cython.bint = False  # by a 0 or a 1, unless a bit-vector follows
        operand: Step
        for operand in self.operands:
            if decided:
                try:
                    value = operand.value(frame)
                except Undefined:
                    break
            else:
                value = operand.value(frame)
            values.append(value)
            if value is self.decisive:
                break
            if type(value) is Digit and value == self.decisive:
                if not self.run.has_words or self.operator == "implies":
                    break
                decided = True
            elif type(value) is not Bit and type(value) is not bool:
                operand.blame()
                logic.check_operand(value, self.operator)
        if self.operator == "implies" and len(values) < len(self.operands):
            values.append(True)
        return values[: _place_of_digit(values, self.decisive) + 1] if decided else values

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        values = self.gather(frame)
        if self.decisive is None or not _all_booleans(values):
            return logic.connect(self.blame(), self.operator, values)
        return _fold(self.run, self.negate_premises(values), self.disjunctive)

    @cython.cfunc
    def alternatives(self, frame: list[Any]) -> list[Any]:
        if not self.disjunctive:
            return [self.value(frame)]
        values = self.gather(frame)
        if _all_booleans(values):
            return self.negate_premises(values)
        return [logic.connect(self.blame(), self.operator, values)]

    @cython.cfunc
    def negate_premises(self, values: list[Any]) -> list[Any]:
        if self.disjunctive and self.decisive is False:
            for at in range(len(values) - 1):
                value = values[at]
                values[at] = new_bit(-cython.cast(Bit, value).literal) if type(value) is Bit else not value
        return values


def _place_of_digit(values: list[Any], decisive: Any) -> int:
    """Where the operands that count end: at the deciding digit, if all turned out to be Booleans."""
    if not all(isinstance(value, (Bit, bool, Digit)) for value in values):
        return len(values)
    return next(at for at, value in enumerate(values) if type(value) is Digit and value == decisive)


@cython.cfunc
def _all_booleans(values: list[Any]) -> cython.bint:
    for value in values:  # noqa: SIM110 (a plain loop compiles to C)
        if type(value) is not Bit and type(value) is not bool:
            return False
    return True


@cython.cfunc
def _fold(run: Run, booleans: list[Any], disjunctive: cython.bint) -> object:
    """The "or" or the "and" of Booleans: a constant if they all are."""
    sign: cython.int = -1 if disjunctive else 1
    constant: cython.bint = True
    run.circuit.scratch.size = 0
    for value in booleans:
        if type(value) is Bit:
            constant = False
            push(run.circuit.scratch, sign * cython.cast(Bit, value).literal)
        else:
            push(run.circuit.scratch, sign if value is True else -sign)
    literal: cython.int = sign * run.circuit.conjoin_scratch()
    return literal == 1 if constant else new_bit(literal)


@cython.final
@cython.cclass
class Branch(Step):
    condition: Step
    then: Step
    otherwise: Step

    def __init__(self, run: Run, span: Span, condition: Step, then: Step, otherwise: Step) -> None:
        Step.__init__(self, run, span)
        self.condition, self.then, self.otherwise = condition, then, otherwise

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        condition = self.condition.value(frame)
        literal: cython.int = self.condition.literal(condition)
        if type(condition) is not Bit:
            return self.then.value(frame) if literal > 0 else self.otherwise.value(frame)
        values = [self.then.value(frame), self.otherwise.value(frame)]
        return choosing.choose(self.blame(), [literal, -literal], values, digits=True)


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

    A target is a slot, or a tuple of targets to unpack into. With `filters` the `where` may depend on
    variables, and gives guarded items. A loop of statements has `exists`, to require that the
    collections are defined, and no value.
    """

    targets: list[Any]
    collections: list[Any]
    names: dict[str, int]
    where: Step
    body: Step
    filters: cython.bint
    exists: Require | None

    def __init__(
        self,
        run: Run,
        span: Span,
        binders: Sequence[tuple[Any, Step]],
        names: dict[str, int],
        where: Step | None,
        body: Step,
        filters: bool,
        exists: Require | None = None,
    ) -> None:
        Step.__init__(self, run, span)
        self.targets = [target for target, _ in binders]
        self.collections = [collection for _, collection in binders]
        self.names, self.where, self.body, self.filters = names, where, body, filters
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
            return coerce.only_if(self.run.build, items, conditions) if conditions else items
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
            source.blame()
            members = coerce.members_of(coerce.known(members, conditions))
        if type(members) is range and members.stop - members.start > self.run.turns_left:
            self.run.turns_left = -1
            self.run.spend(source.span)
        for member in members:
            self.bind(depth, member, frame, items, conditions)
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
                guard = self.guard(selected)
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

    @cython.cfunc
    def guard(self, selected: Bit) -> cython.int:
        if not self.filters:
            hint = "only in forall, exists, all, any, sum and count may it depend on one"
            raise TollensError(
                "this 'where' must be constant, but depends on a variable", self.where.span, hint
            )
        return selected.literal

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
            raise TollensError(f"cannot unpack {found} into {len(target)} names", self.span)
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


@cython.final
@cython.cclass
class Quantified(Step):
    """`forall` and `exists`, or with `flattens`, `all` and `any` over a loop."""

    loop: Loop
    disjunctive: cython.bint
    flattens: cython.bint

    def __init__(self, run: Run, span: Span, loop: Loop, disjunctive: bool, flattens: bool) -> None:
        Step.__init__(self, run, span)
        self.loop, self.disjunctive, self.flattens = loop, disjunctive, flattens

    @cython.cfunc
    def value(self, frame: list[Any]) -> object:
        items = self.loop.value(frame)
        if type(items) is list and _all_booleans(items):
            return _fold(self.run, items, self.disjunctive)
        return self.in_general(items)

    @cython.cfunc
    def alternatives(self, frame: list[Any]) -> list[Any]:
        if not self.disjunctive:
            return [self.value(frame)]
        items = self.loop.value(frame)
        return items if type(items) is list and _all_booleans(items) else [self.in_general(items)]

    @cython.cfunc
    def in_general(self, items: object) -> object:
        if not self.flattens:
            for item in coerce.known(items, []):
                self.loop.body.literal(item.value if type(item) is Guarded else item)
        return (logic.any_of if self.disjunctive else logic.all_of)(self.loop.body.blame(), items)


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
