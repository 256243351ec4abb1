"""From the tree to steps."""

from collections.abc import Callable, Sequence
from typing import Any

from tollens.base.errors import Span, TollensError
from tollens.circuit.gates import TRUE
from tollens.compile.aims import Aims, as_weight
from tollens.compile.operations import arithmetic, comparison, indexing, lists
from tollens.compile.operations.aggregates import ROWS_TAKEN_APART
from tollens.compile.operations.coerce import as_literal
from tollens.compile.operations.functions import OPERATIONS
from tollens.compile.origins import Claim, Origins, Placeholder, Site, fill, in_label
from tollens.compile.plan.connectives import Branch, Junction, Negation, Quantified
from tollens.compile.plan.expressions import (
    Apply,
    Between,
    Calculation,
    Call,
    Comparison,
    Constant,
    Function,
    Listing,
    Local,
    Lookup,
)
from tollens.compile.plan.library import library_call
from tollens.compile.plan.precedence import PrecedenceWarnings
from tollens.compile.plan.scope import Scope
from tollens.compile.plan.statements import Assign, Attempt, Block, Filling, Loop, Require, warn_of_unfilled
from tollens.compile.plan.step import Run, Step
from tollens.compile.values import Bit, Digit, Value, from_data, is_constant
from tollens.syntax import tree
from tollens.syntax.builtins import BUILTINS
from tollens.syntax.names import offered

LabelParts = Sequence[str | Placeholder]


class Planner:
    def __init__(
        self, run: Run, scope: Scope, origins: Origins, aims: Aims, seeks_timetables: bool = False
    ) -> None:
        self._run = run
        self._scope = scope
        self._origins = origins
        self._aims = aims
        self.claims: list[Claim] = []
        self._seeks_timetables = seeks_timetables
        self.has_timetables = False
        self.precedence = PrecedenceWarnings(run.build)
        self._depth = self._height = 0
        self._defining: Function | None = None

    def expression(self, node: tree.Expression) -> Step:
        self._depth += 1
        self._height = max(self._height, self._depth)
        step = self._step(node)
        self._depth -= 1
        return step

    def _each(self, nodes: Sequence[tree.Expression]) -> list[Step]:
        return [self.expression(node) for node in nodes]

    def _step(self, node: tree.Expression) -> Step:
        run, span = self._run, node.span
        match node:
            case tree.Name():
                return self._name(node)
            case tree.Connective():
                self.precedence.inspect(node)
                return Junction(run, span, node.operator, self._each(node.operands))
            case tree.Not():
                return Negation(run, span, self.expression(node.operand))
            case tree.Number():
                return Constant(run, span, Digit(node.value) if node.value in (0, 1) else node.value)
            case tree.Truth(value=constant) | tree.Symbol(text=constant):
                return Constant(run, span, constant)
            case tree.Given():
                return Constant(run, span, from_data(node.value))
            case tree.Index():
                return Lookup(run, span, self._index_chain(node))
            case tree.Compare():
                warn = self.precedence.warning_for(node)
                return Comparison(run, span, self._compared(node), node.operators, warn)
            case tree.Arithmetic():
                return Calculation(run, span, self._each(node.operands), node.operators)
            case tree.Negate():
                return Apply(run, span, [self.expression(node.operand)], arithmetic.negate)
            case tree.Range():
                return Between(run, span, self._each([node.low, node.high]))
            case tree.ListOf():
                return Listing(run, span, self._each(node.items))
            case tree.If():
                return Branch(run, span, *self._each([node.condition, node.then, node.otherwise]))
            case tree.Call():
                return self._call(node)
            case tree.Comprehension():
                return self._loop(node.loop, lambda: self.expression(node.element), as_list=True)
            case tree.Quantifier():
                loop = self._loop(node.loop, lambda: self.expression(node.body))
                return Quantified(run, span, loop, disjunctive=node.kind == "exists", flattens=False)
            case tree.Braces():
                make = lists.make_set if node.kind == "set" else lists.make_object
                return Apply(run, span, [self.expression(node.items)], make)
            case tree.Next():
                raise TollensError("a ' means 'in the next state', and belongs in a 'step'", span)
            case tree.Temporal():
                hint = "in a 'property', it mixes with not, and, or, ->, <->, xor, if, forall and exists"
                raise TollensError(f"'{node.operator}' cannot stand here", span, hint)

    def _name(self, name: tree.Name) -> Step:
        if slot := self._scope.locals.get(name.name):
            return Local(self._run, name.span, slot.number)
        if name.name not in self._scope.globals:
            raise self._scope.unknown_name(name)
        return Constant(self._run, name.span, self._scope.globals[name.name])

    def _index_chain(self, node: tree.Index) -> list[Step]:
        if isinstance(node.base, tree.Index):
            steps = self._index_chain(node.base)
            steps.append(Constant(self._run, node.span, indexing.BRACKET))
        else:
            steps = [self.expression(node.base)]
        for item in node.indices:
            if isinstance(item, tree.Every):
                steps.append(Constant(self._run, item.span, indexing.EVERY))
            else:
                steps.append(self.expression(item))
        return steps

    def _compared(self, node: tree.Compare) -> list[Step]:
        *earlier, last = node.operands
        if "in" not in node.operators[-1] and any(
            isinstance(each, tree.Braces) and each.kind == "set" for each in node.operands
        ):
            hint = "for a subset write all(v in b for v in a), and for equal sets that both ways"
            self._warn(node.span, "a set is a list, so this compares item by item, in order", hint)
        if node.operators[-1] in ("in", "not in") and isinstance(last, tree.Range):
            return [
                *self._each(earlier),
                Apply(self._run, last.span, self._each([last.low, last.high]), comparison.interval),
            ]
        return self._each(node.operands)

    def _warn(self, span: Span, message: str, hint: str) -> None:
        self._run.build.at = span
        self._run.build.warn(message, hint)

    def _call(self, node: tree.Call) -> Step:
        name, count = node.function.name, len(node.arguments)
        if function := self._scope.functions.get(name) or self._scope.library.get(name):
            if count != function.arity:
                wanted = f"{function.arity} argument{'s' * (function.arity != 1)}"
                hint = f"write {name}({', '.join([each.name for each in function.definition.parameters])})"
                raise TollensError(f"'{name}' takes {wanted}, not {count}", node.span, hint)
            if name not in self._scope.functions:
                return library_call(self._run, node.span, self._each(node.arguments), function)
            if function is self._defining:
                function.results = {}
            return Call(self._run, node.span, self._each(node.arguments), function)
        if (builtin := BUILTINS.get(name)) is None:
            raise self._scope.unknown_function(node.function)
        if count < builtin.least or count > (builtin.most or count):
            message = f"'{name}' cannot take {count} argument{'s' * (count != 1)}"
            raise TollensError(message, node.span, f"write {builtin.signature}")
        self._run.has_words |= name == "bits"
        if name == "distinct" and _are_tuples(node.arguments):
            self._warn(node.span, *ROWS_TAKEN_APART)
        match node.arguments:
            case [tree.Comprehension(bracketed=False) as over] if name in ("any", "all"):
                loop = self._loop(over.loop, lambda: self.expression(over.element))
                return Quantified(self._run, node.span, loop, disjunctive=name == "any", flattens=True)
        return Apply(self._run, node.span, self._each(node.arguments), OPERATIONS[name])

    def _loop(
        self, loop: tree.Loop, body: Callable[[], Step], exists: Require | None = None, as_list: bool = False
    ) -> Loop:
        with self._scope.nested():
            binders = []
            names: dict[str, int] = {}
            for target, collection in loop.binders:
                step = self.expression(collection)
                binders.append((self._target(target, names), step))
            binders = binders or [((), Constant(self._run, loop.span, [[]]))]  # one turn, which binds nothing
            where = loop.where and self.expression(loop.where)
            return Loop(self._run, loop.span, binders, names, where, body(), as_list, exists)

    def _target(self, target: tree.Name | tree.Unpack, names: dict[str, int]) -> Any:
        if isinstance(target, tree.Unpack):
            return tuple([self._target(part, names) for part in target.parts])
        names[target.name] = self._scope.bind(target, of_loop=True)
        return names[target.name]

    def function(self, node: tree.Def) -> None:
        self._defining = function = Function(node)
        self._scope.declare_function(node.name, function)
        self.precedence.definitions[node.name.name] = node.body
        self._height = 0
        with self._scope.nested():
            for parameter in node.parameters:
                self._scope.bind(parameter, of_loop=False)
            function.body = self.expression(node.body)
        function.slots, function.height = self._scope.slots, self._height
        self._defining = None

    def use(self, node: tree.Use) -> None:
        apart = Planner(self._run, Scope(), self._origins, self._aims)
        for definition in node.definitions:
            apart._scope.slots = 0
            apart.function(definition)
        self._scope.library |= {name: apart._scope.functions[name] for name in offered(node.definitions)}

    def label(self, label: tree.Label | None, fillings: list[Step] | None = None) -> LabelParts | None:
        """Inside a loop or a block, the steps that work out its expressions join `fillings`."""
        if label is None:
            return None
        parts: list[str | Placeholder] = []
        for part in label.parts:
            if isinstance(part, str):
                parts.append(part)
            elif isinstance(part, tree.Blank):
                parts.append(self._blank(part, fillings if self._scope.locals else None))
            elif part.name in self._scope.locals:
                parts.append(Placeholder(part.name, self._scope.locals[part.name].number))
            else:
                parts.append(in_label(part.name, self.expression(part).evaluate([])))
        return parts

    def _blank(self, blank: tree.Blank, fillings: list[Step] | None) -> str | Placeholder:
        depth = self._depth
        try:
            step = Filling(self._run, blank.span, self.expression(blank.value))
        except TollensError as error:
            self._depth = depth
            warn_of_unfilled(self._run.build, blank.span, error.message)
            return blank.written
        if fillings is None:
            return in_label(blank.written, step.evaluate([None] * self._scope.slots))
        self._scope.slots += 1
        fillings.append(Assign(self._run, blank.span, self._scope.slots - 1, step))
        return Placeholder(blank.written, self._scope.slots - 1)

    def statement(self, node: tree.Statement, label: LabelParts | None = None) -> Step:
        """A constraint, or one of the statements that may stand in a block."""
        match node:
            case tree.Constraint():
                return self._conjuncts(node.condition, label)
            case tree.Soft():
                return self._wish(node, label)
            case tree.Labelled():
                fillings: list[Step] = []
                block = self._block(node, self.label(node.label, fillings))
                return Block(self._run, node.span, [*fillings, block]) if fillings else block
            case tree.Forall():
                exists = self._require(node.loop, Constant(self._run, node.span, True), label)
                loop = self._loop(node.loop, lambda: self._block(node, label), exists)
                shortcut = self._timetable(node, label, exists) if self._seeks_timetables else None
                return Attempt(self._run, node.span, shortcut, loop) if shortcut else loop
            case tree.Let():
                source = self.expression(node.value)
                self.precedence.definitions[node.name.name] = node.value
                return Assign(self._run, node.span, self._scope.bind(node.name, of_loop=False), source)
            case tree.Claim(kind="prove"):
                return self._claim(node)
            case tree.Claim() | tree.Fair():
                raise is_a_machine(node.span)
        raise TollensError("only constraints and 'let' may stand in a block", node.span)

    def _timetable(self, node: tree.Forall, label: LabelParts | None, exists: Require) -> Step | None:
        from tollens.compile.plan.instants import as_timetable

        functions = self._scope.functions.keys() | self._scope.library.keys()
        if functions & {"sum", "count"} or (found := as_timetable(node)) is None:
            return None
        from tollens.compile.operations.schedules import timetable

        self.has_timetables = True
        others, *parts = found

        def fits() -> Step:
            return self._require(node.loop, Apply(self._run, node.span, self._each(parts), timetable), label)

        return self._loop(others, fits, exists)

    def _block(
        self, node: tree.Labelled | tree.Forall | tree.Phase | tree.Action, label: LabelParts | None
    ) -> Step:
        with self._scope.nested():
            return Block(self._run, node.span, [self.statement(statement, label) for statement in node.body])

    def _conjuncts(self, node: tree.Expression, label: LabelParts | None) -> Step:
        """Each operand of an `and` and each turn of a `forall` is required on its own."""
        match node:
            case tree.Connective(operator="and"):
                self.precedence.inspect(node)
                return Block(
                    self._run, node.span, [self._conjuncts(part, label) for part in node.operands], stops=True
                )
            case tree.Quantifier(kind="forall"):
                exists = self._require(node.loop, Constant(self._run, node.span, True), label)
                return self._loop(node.loop, lambda: self._conjuncts(node.body, label), exists)
        return self._require(node, self.expression(node), label)

    def _claim(self, node: tree.Claim) -> Step:
        """Claims in a loop are told apart by their label or, failing that, by the loop's names."""
        run, span, local = self._run, node.condition.span, self._scope.locals
        fillings: list[Step] = []
        label = self.label(node.label, fillings)
        slots = [part.slot for part in label or () if isinstance(part, Placeholder)]
        names = [] if slots else [name for name in local if local[name].of_loop and name != "_"]
        group = self._origins.add(Site(node.span, kind="claim"))

        def add(_: object, condition: Value, *values: Value) -> None:
            self._refuse_guards("a claim", node.span)
            bound = [f"{a} = {in_label(a, b)}" for a, b in zip(names, values, strict=False) if is_constant(b)]
            turn = f" (with {', '.join(bound)})" * bool(bound)
            title = None if label is None else f"{fill(label, values)}{turn}"
            self.claims.append(
                Claim(node.span, title, span.text + turn, as_literal(condition), group, node.kind)
            )

        values = [Local(run, span, slot) for slot in slots or [local[name].number for name in names]]
        return Block(
            run, span, [*fillings, Apply(run, span, [self.expression(node.condition), *values], add)]
        )

    def _refuse_guards(self, what: str, span: Span) -> None:
        if self._run.conditions():
            message = (
                f"the loops and conditions around {what} must be constant, but one depends on a variable"
            )
            raise TollensError(message, span, "move the condition inside, as in 'c -> …'")

    def _wish(self, node: tree.Soft, label: LabelParts | None) -> Step:
        run, condition = self._run, node.condition
        weight = Apply(run, node.weight.span, [self.expression(node.weight)], as_weight)
        holds = Apply(run, condition.span, [self.expression(condition)], lambda _, value: as_literal(value))
        place = self._require(condition, Constant(run, node.span, Bit(TRUE)), label, "wish")
        self._aims.expect_wishes(node.span, len(self._origins.sites) - 1)
        return Apply(run, node.span, [holds, weight, place], self._aims.wish)

    def _require(
        self,
        node: tree.Expression | tree.Loop,
        condition: Step,
        label: LabelParts | None,
        kind: str = "constraint",
    ) -> Require:
        local = self._scope.locals
        loop_names = sorted((name for name in local if local[name].of_loop), key=local.__getitem__)
        placeholders = [part for part in label or () if isinstance(part, Placeholder)]
        slots = [*[local[name].number for name in loop_names], *[part.slot for part in placeholders]]
        group = self._origins.add(Site(node.span, label, loop_names, len(placeholders), kind))
        return Require(self._run, node.span, condition, group, slots)


def is_a_machine(span: Span) -> TollensError:
    hint = "'tollens verify' checks it, and 'tollens compile --depth K' unrolls it"
    return TollensError("this model is a state machine", span, hint)


def _are_tuples(arguments: Sequence[tree.Expression]) -> bool:
    match arguments:
        case [tree.Comprehension(element=element)]:
            arguments = [element, element]
        case [tree.ListOf(items=items)]:
            arguments = items
        case [tree.Call(function=tree.Name(name="zip"))]:
            return True
    return len(arguments) > 1 and all(isinstance(each, tree.ListOf) and each.is_tuple for each in arguments)
