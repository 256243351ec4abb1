"""A model's statements, run in order. The result is a circuit whose integers are not encoded yet."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from tollens.base.deep import recursive
from tollens.base.errors import Notice, Span, TollensError
from tollens.base.limits import Limits
from tollens.cnf.names import Axis
from tollens.compile import declarations
from tollens.compile.aims import Aims, Objective
from tollens.compile.builder import Builder
from tollens.compile.declarations import Declaration, Domain
from tollens.compile.encodings import Encodings
from tollens.compile.operations.coerce import as_literal, check_cells
from tollens.compile.operations.indexing import PAIR_AS_INDEX
from tollens.compile.operations.symbols import Orders
from tollens.compile.operations.words import checked_width
from tollens.compile.origins import Claim, Origins, Site
from tollens.compile.plan.planner import Planner, is_a_machine
from tollens.compile.plan.scope import Scope
from tollens.compile.plan.step import Run, Step
from tollens.compile.values import Digit, Value, from_data, is_constant
from tollens.syntax import tree
from tollens.syntax.names import declared_names
from tollens.syntax.shorthand import domain_value, layout

if TYPE_CHECKING:
    from tollens.compile.size_estimate import SizeEstimate

TYPE_NAMES = ("int", "integer", "boolean", "bool", "nat", "float", "real", "string", "bit")


class Expansion:
    def __init__(
        self, parameters: Mapping[str, Any], encodings: Encodings, limits: Limits, native: bool = False
    ) -> None:
        self.build = Builder(encodings, limits)
        self.declarations: list[Declaration] = []
        self.empty_domains: list[int] = []  # their groups
        self.aims = Aims(self.build)
        self.shown: dict[str, Value] | None = None  # None for every variable
        self.running: tree.Statement | None = None  # or the last that ran
        self._parameters = parameters
        self._run = Run(self.build)
        self._scope = Scope()
        self.origins = Origins(self.build, self._run)
        self._planner = Planner(self._run, self._scope, self.origins, self.aims, seeks_timetables=native)

    @property
    def notices(self) -> list[Notice]:
        return list(self.build.notices.values())

    @property
    def claims(self) -> list[Claim]:
        return self._planner.claims

    @property
    def has_timetables(self) -> bool:
        """Whether a rule for each instant may have become one constraint, in which none can be blamed."""
        return self._planner.has_timetables

    @property
    def objective(self) -> Objective | None:
        return self.aims.next

    @recursive
    def extend(self, statements: Sequence[tree.Statement]) -> None:
        """Run more statements. After an error the expansion is half updated, and must be dropped."""
        self._scope.upcoming = set(declared_names(statements))
        try:
            for statement in statements:
                self.running, self._scope.slots = statement, 0
                self._execute(statement)
        except TollensError as error:
            raise self._placed(error) from None
        except MemoryError as error:
            error.__traceback__ = error.__context__ = None  # frees the half-built values
            raise TollensError("out of memory while expanding this", statement.span) from None

    def condition(self, expression: tree.Expression) -> int:
        """The literal for a further Boolean expression over the global names."""
        try:
            return as_literal(self._value(expression))
        except TollensError as error:
            raise self._placed(error) from None

    def value(self, name: tree.Name) -> Value:
        """What a global name stands for."""
        return self._value(name)

    @property
    def names(self) -> Mapping[str, Value]:
        return self._scope.globals

    def value_with(self, expression: tree.Expression, bindings: Mapping[str, Value]) -> Value:
        """The value of an expression from inside a loop."""
        outside = self._scope.globals
        self._scope.globals = {**outside, **bindings}
        try:
            return self._value(expression)
        finally:
            self._scope.globals = outside

    def _placed(self, error: TollensError) -> TollensError:
        bindings = ", ".join(f"{name} = {value}" for name, value in error.bindings.items())
        span, hint = error.span or self.build.at, error.hint
        for notice in self.notices:
            if notice.message == PAIR_AS_INDEX and notice.span and span and _overlap(notice.span, span):
                hint = f"{notice.message}: {notice.hint}"
        return TollensError(error.message + f" (with {bindings})" * bool(bindings), span, hint)

    def _perform(self, step: Step) -> Value:
        value = step.evaluate([None] * self._scope.slots)
        self.build.at = step.span
        return value

    def _value(self, expression: tree.Expression) -> Value:
        return self._perform(self._planner.expression(expression))

    @cached_property
    def _size_estimate(self) -> "SizeEstimate":
        from tollens.compile.size_estimate import SizeEstimate

        return SizeEstimate(self.build, self._scope, self._value)

    def _look_ahead(self, node: tree.Statement | tree.Expression | None) -> None:
        """Estimate the size of a planned statement, if it may loop or call: only then can it be large."""
        if self._scope.slots or self._scope.functions:
            self._size_estimate.check(node)

    def _evaluate(self, expression: tree.Expression) -> Value:
        step = self._planner.expression(expression)
        self._look_ahead(expression)
        return self._perform(step)

    def _execute(self, statement: tree.Statement) -> None:
        match statement:
            case (
                tree.Constraint() | tree.Soft() | tree.Labelled() | tree.Forall() | tree.Claim() | tree.Fair()
            ):
                step = self._planner.statement(statement)
                self._look_ahead(statement)
                self._perform(step)
            case tree.Var(role="var"):
                self._declare(statement)
            case tree.Param():
                self._scope.declare(statement.name, self._parameter(statement))
            case tree.Let():
                self._scope.declare(statement.name, self._evaluate(statement.value))
                self._planner.precedence.definitions[statement.name.name] = statement.value
            case tree.Def():
                self._planner.function(statement)
            case tree.Use():
                self._planner.use(statement)
            case tree.Enum():
                for member in statement.members:
                    self._scope.declare(member, member.name)
                self._scope.declare(statement.name, [member.name for member in statement.members])
                self.build.shared(Orders).declare(self._scope.globals[statement.name.name])
            case tree.Objective():
                self._aim(statement)
            case tree.Show():
                self.shown = self.shown or {}
                self.shown |= {name.name: self._showable(name) for name in statement.names}
            case tree.Draw():  # the easel works pictures out; here only their names are looked up
                for argument in [each for layer in statement.layers for each in layer.arguments]:
                    self._planner.expression(argument)
            case _:
                raise is_a_machine(statement.span)

    def _showable(self, name: tree.Name) -> Value:
        check_cells(self.build, value := self._value(name))
        return value

    def _group(self, span: Span, kind: str) -> int:
        return self.origins.add(Site(span, kind=kind))

    def _parameter(self, statement: tree.Param) -> Value:
        name = statement.name.name
        default = statement.default and self._planner.expression(statement.default)
        if name in self._parameters:
            value = from_data(self._parameters[name])
            # A switch that is written as 0 or 1 may be set the same way.
            is_switch = isinstance(
                statement.default, (tree.Number, tree.Truth)
            ) and statement.default.value in (0, 1)
            return Digit(value) if is_switch and type(value) is int and value in (0, 1) else value
        if default is None:
            hint = f"set it with -D {name}=… or --data, or give it a default: param {name} = …"
            raise TollensError(f"the parameter '{name}' has no value", statement.name.span, hint)
        self._look_ahead(statement.default)
        if isinstance(value := self._perform(default), list):
            check_cells(self.build, value)
        if not is_constant(value):
            raise TollensError(
                "a parameter is constant, but this depends on a variable", hint="name it with 'let'"
            )
        return value

    def _declare(self, statement: tree.Var) -> None:
        group, written = self._group(statement.span, "domain"), domain_value(statement.domain)
        self._refuse_type_name(statement)
        shared: list[Domain] = []
        for name, sets in statement.names:
            plain = [each for each in sets if not isinstance(each, tree.Binder)]
            if len(plain) == len(sets):
                domains = shared = shared or [self._domain(statement, self._evaluate(written))]
                axes: list[Axis] = [declarations.axis_of(self.build, self._evaluate(each)) for each in plain]
            else:
                axes, values = self._dependent_axes(sets, written)
                domains = [self._domain(statement, value) for value in values]
            self.build.at = name.span
            value, cells = declarations.declare(self.build, axes, domains, group)
            self._scope.declare(name, value)
            self.declarations.append(Declaration(name.name, tuple(axes), cells, group))
            if cells and len(plain) == len(sets):
                self._scope.variables.add(name.name)
            if cells and any(domain.empty for domain in domains):
                self.build.at = statement.domain.span
                self.build.warn("this domain is empty, so there is no solution")
                self.empty_domains.append(group)

    def _dependent_axes(
        self, sets: Sequence[tree.Expression | tree.Binder], domain: tree.Expression
    ) -> tuple[list[Axis], list[Value]]:
        """The axes, and what the domain comes to for each cell."""
        axes, level = [], [self._evaluate(layout(sets, domain))]
        for written in sets:
            self.build.at = (written.collection if isinstance(written, tree.Binder) else written).span
            axes.append(declarations.joined([declarations.axis_of(self.build, keys) for keys, _ in level]))
            level = [row for _, rows in level for row in rows]
        return axes, level

    def _domain(self, statement: tree.Var, value: Value) -> Domain:
        self.build.at = domain_value(statement.domain).span
        if isinstance(statement.domain, tree.BoolDomain):
            return Domain("bool")
        if isinstance(statement.domain, tree.BitsDomain):
            self._run.has_words = True
            return Domain("bits", width=checked_width(self.build, value))
        return declarations.domain_of(self.build, value)

    def _refuse_type_name(self, statement: tree.Var) -> None:
        domain = statement.domain
        if not isinstance(domain, tree.Name) or domain.name in self._scope.globals:
            return
        if domain.name.lower() in TYPE_NAMES:
            error = self._scope.unknown_name(domain)
            error.hint = "a domain is bool, low..high, a list of values or bits(width)"
            raise error

    def _aim(self, statement: tree.Objective) -> None:
        if self.aims.stated:
            line = self.aims.stated[0].span.line
            hint = f"the other is on line {line}; weigh them in one sum, or rank them: minimize [a, b]"
            raise TollensError("a model has at most one objective", statement.span, hint)
        sign, group = 1 if statement.sense == "minimize" else -1, self._group(statement.span, "objective")
        self.aims.state(statement.span, sign, self._evaluate(statement.value), group)


def _overlap(a: Span, b: Span) -> bool:
    return a.source is b.source and a.start < b.end and b.start < a.end
