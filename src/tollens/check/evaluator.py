"""Judges an assignment against the source tree. It shares no logic with the compiler.

It takes the model to be well-formed: the compiler refuses type errors and what is undefined for certain.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from functools import cached_property, partial
from itertools import islice
from typing import Any, NamedTuple, TypeAlias, TypeVar

from tollens.base.deep import deeply
from tollens.base.errors import Span, TollensError
from tollens.base.limits import Limits
from tollens.check.meaning.nodes import Frame, Global, Node, Run
from tollens.check.meaning.resolver import Resolver, unsupported
from tollens.check.meaning.rules import Audit, Block, Broken, Enough, Violation
from tollens.check.meaning.values import Value, from_data, is_constant, to_data, to_text
from tollens.check.meaning.variables import Domain, Variable, evenly, laid_out
from tollens.check.turns import Reader, Turn
from tollens.syntax import tree
from tollens.syntax.names import unlooped, wishes_in
from tollens.syntax.shorthand import domain_value, layout

__all__ = ["Data", "Evaluator", "Judgement", "Scalar", "Violation"]

Scalar: TypeAlias = bool | int | str
Data: TypeAlias = Scalar | list[Any] | dict[str, Any]
T = TypeVar("T")

SHALLOW = 200  # levels that any thread's stack can take


class _Declaration(NamedTuple):
    name: str
    slot: int
    span: Span


class Evaluator:
    """Resolves the model once and works out its constants. `parameters` holds those set from outside."""

    def __init__(
        self, statements: Sequence[tree.Statement], parameters: Mapping[str, Data], limits: Limits = Limits()
    ) -> None:
        self.variables: dict[str, Variable] = {}
        self.illustrated: Callable[[dict[str, Any], Any], dict[str, Any]] | None = None  # adds the pictures
        self._declarations: list[_Declaration] = []
        self._resolver = Resolver(limits)
        self._run = Run([])  # constants have their values here, and all else has its shape
        self._lets: list[tuple[int, Node]] = []  # those that depend on variables
        self._claims: list[Node] = []  # those outside loops
        self._on_demand: list[tuple[tree.Statement, Reader]] = []
        self._loops_claims = False
        self._objective: tuple[Node, Span] | None = None
        self._sign = 1  # -1 if it is to be maximised
        self._rank = 0
        self._has_wishes = any(wishes_in(statements))
        self._shown: dict[str, Node] = {}
        self._call_depth = 0  # how far calls may add to the depth of an expression
        self._rules = deeply(
            lambda: Block([rule for each in statements if (rule := self._read(each, parameters))])
        )
        self._shown = self._shown or {name: self._resolver.names[name] for name in self.variables}

    def judge(self, values: Mapping[str, Sequence[Scalar]]) -> "Judgement":
        """`values` has the cells of every variable, flat, with the last axis fastest."""
        return Judgement(self, values)

    def at_rank(self, rank: int) -> "Evaluator":
        """The same, with `Judgement.objective` for this rank. The first is 0."""
        other = copy(self)
        other._rank = rank
        return other

    def _read(self, statement: tree.Statement, parameters: Mapping[str, Data]) -> Node | None:
        resolver = self._resolver
        if any(isinstance(each, (tree.Claim, tree.Action, tree.Fair)) for each in unlooped([statement])):
            self._on_demand.append((statement, Reader(resolver)))
            self._loops_claims |= isinstance(statement, tree.Forall)
        match statement:
            case tree.Action() | tree.Draw():
                pass
            case tree.Var():
                self._declare_variables(statement)
            case tree.Param(name=name) if name.name in parameters:
                self._declare(name, from_data(parameters[name.name]))
            case tree.Param(name=name, default=default):
                if default is None:
                    raise TollensError(f"the parameter '{name.name}' has no value", statement.span)
                self._declare(name, self._constant(default))
            case tree.Let():
                node = resolver.expression(statement.value)
                value = node.evaluate(Frame(self._run, resolver.frame_size))
                slot = self._declare(statement.name, value)
                if not is_constant(value):
                    self._lets.append((slot, node))
            case tree.Enum():
                for member in statement.members:
                    self._declare(member, from_data(member.name))
                self._declare(statement.name, from_data([member.name for member in statement.members]))
                resolver.orders.add(tuple([member.name for member in statement.members]))
            case tree.Use():
                resolver.use(statement)
                self._call_depth += SHALLOW
            case tree.Def():
                deepest, resolver.deepest = resolver.deepest, 0
                recursive = resolver.define(statement).recursive
                self._call_depth += SHALLOW if recursive else resolver.deepest
                resolver.deepest = deepest
            case tree.Claim(kind="prove"):
                self._claims.append(resolver.expression(statement.condition))
            case tree.Objective():
                self._objective = resolver.expression(statement.value), statement.span
                self._sign = 1 if statement.sense == "minimize" else -1
            case tree.Show():
                self._shown |= {name.name: resolver.expression(name) for name in statement.names}
            case _:
                return resolver.rule(statement, None, {})
        return None

    def _declare(self, name: tree.Name, value: Value) -> int:
        slot = len(self._run.names)
        self._run.names.append(value)
        self._resolver.names[name.name] = Global(slot)
        return slot

    def _declare_variables(self, statement: tree.Var) -> None:
        if statement.role != "var":
            raise unsupported(statement.span)
        written, shared = domain_value(statement.domain), None
        for name, axes in statement.names:
            plain = [axis for axis in axes if not isinstance(axis, tree.Binder)]
            if len(plain) == len(axes):
                shared = shared or self._domain(statement, self._constant(written))
                variable = evenly([self._constant(axis) for axis in plain], shared)
            else:
                shape = self._constant(layout(axes, written))
                variable = laid_out(shape, len(axes), partial(self._domain, statement))
            self.variables[name.name] = variable
            self._declarations.append(
                _Declaration(name.name, self._declare(name, variable.unknown()), statement.span)
            )

    def _domain(self, statement: tree.Var, value: Value) -> Domain:
        if isinstance(statement.domain, tree.BoolDomain):
            return Domain()
        domain = Domain(width=value) if isinstance(statement.domain, tree.BitsDomain) else Domain(value)
        self._resolver.orders.add(domain.symbols)
        return domain

    def _constant(self, expression: tree.Expression) -> Value:
        node = self._resolver.expression(expression)
        return node.evaluate(Frame(self._run, self._resolver.frame_size))

    def _with_room(self, work: Callable[[], T]) -> T:
        return work() if self._resolver.deepest + self._call_depth < SHALLOW else deeply(work)


class Judgement:
    """What the model says of one assignment. With a cell outside its domain, it says only that."""

    def __init__(self, evaluator: Evaluator, values: Mapping[str, Sequence[Scalar]]) -> None:
        self._model, self._values = evaluator, values
        self._run = Run(evaluator._run.names.copy())
        self._frame = Frame(self._run, evaluator._resolver.frame_size)
        self._strays: list[Violation] = []
        self._audit: Audit | None = None  # one that ran to the end
        for name, slot, span in evaluator._declarations:
            variable = evaluator.variables[name]
            if (value := variable.load(values[name])) is not None:
                self._run.names[slot] = value
                continue
            for place, cell in variable.strays(values[name]):
                label = f"{name}{to_text(place) if place else ''} = {to_text(cell)} is outside its domain"
                self._strays.append(Violation(span, label, {}))
        for slot, node in evaluator._lets:
            self._run.names[slot] = self._value(node)

    def violations(self) -> Iterator[Violation]:
        """Cells outside their domain; or else each false constraint instance, then an undefined objective."""
        if self._strays:
            yield from self._strays
            return
        # A run cannot pause. It stops once it has found enough, and starts again if more are asked for.
        model, given, wanted = self._model, 0, 1
        while True:
            audit = Audit(self._run, model._resolver.frame_size, wanted)
            try:
                model._with_room(partial(model._rules.evaluate, audit))
            except Enough:
                yield from audit.found[given:]
                given, wanted = wanted, wanted * 32
            else:
                self._audit = audit
                yield from audit.found[given:]
                break
        if model._objective and self._stated is None:
            yield Violation(model._objective[1], "the objective is undefined", {})

    def wishes(self) -> tuple[list[Broken], dict[Span, int]]:
        """Those that are broken, and how many instances each `soft` has."""
        if self._audit is None:
            self._audit = Audit(self._run, self._model._resolver.frame_size, 0)
            self._model._with_room(partial(self._model._rules.evaluate, self._audit))
        return self._audit.broken, self._audit.turns

    @cached_property
    def _stated(self) -> Any:
        """The value after `minimize` or `maximize`: a list if it has ranks, and None if any is undefined."""
        if self._model._objective is None:
            return 0 if self._model._has_wishes else None
        data = to_data(self._value(self._model._objective[0]))
        data = [*data.values()] if isinstance(data, dict) else data
        return None if isinstance(data, list) and None in data else data

    def costs(self) -> list[int]:
        """What is to be least, rank by rank. Empty if there is no objective, or if it is undefined."""
        if (stated := self._stated) is None:
            return []
        costs = [self._model._sign * rank for rank in (stated if isinstance(stated, list) else [stated])]
        if self._model._has_wishes:
            costs[-1] += sum([wish.weight for wish in self.wishes()[0]])
        return costs

    def objective(self) -> int | None:
        """One rank's value. None if there is no objective, or if it is undefined."""
        return self._model._sign * costs[self._model._rank] if (costs := self.costs()) else None

    def objectives(self) -> int | list[int] | None:
        """As it is shown: a list, if it was written as one."""
        values = [self._model._sign * cost for cost in self.costs()]
        return values if isinstance(self._stated, list) else next(iter(values), None)

    def claim(self, index: int) -> bool:
        if not self._model._loops_claims:
            return bool(to_data(self._value(self._model._claims[index])))
        claim, turn = deeply(lambda: next(islice(self.turns(tree.Claim), index, None)))
        return deeply(lambda: turn.holds(claim.condition))

    def turns(self, kind: type[T]) -> Iterator[tuple[T, Turn]]:
        """The claims, the actions or the fairness conditions, in order: one for each turn of their loops."""
        for statement, reader in self._model._on_demand:
            if any(isinstance(each, kind) for each in unlooped([statement])):
                found = Turn(reader, self._run.names, {}).statements([statement])
                yield from (pair for pair in found if isinstance(pair[0], kind))

    def shown(self) -> dict[str, Any]:
        shown, frame = self._model._shown, self._frame
        named = {name: to_data(node.evaluate(frame)) for name, node in shown.items()}
        return self._model.illustrated(named, self._values) if self._model.illustrated else named

    def holds(self, *conditions: tree.Expression) -> bool:
        """Whether further conditions on the top-level names are all true."""
        outer = self._model._resolver
        resolver = Resolver(outer.limits)
        resolver.names, resolver.orders = dict(outer.names), outer.orders
        resolver.definitions, resolver.library = outer.definitions, outer.library

        def work() -> bool:
            nodes = [resolver.expression(condition) for condition in conditions]
            return all(to_data(node.evaluate(Frame(self._run, resolver.frame_size))) for node in nodes)

        # No text nests deeper than it is long, and a thread costs more than a short one does.
        longest = max([each.span.end - each.span.start for each in conditions])
        return work() if 2 * longest + self._model._call_depth < SHALLOW else deeply(work)

    def _value(self, node: Node) -> Value:
        return self._model._with_room(partial(node.evaluate, self._frame))
