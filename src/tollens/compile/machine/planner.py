"""The steps for what only a state machine has: primes, actions, and properties over time."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from tollens.base.errors import Span, TollensError
from tollens.compile.aims import Aims
from tollens.compile.builder import Builder
from tollens.compile.machine.actions import Instance
from tollens.compile.machine.priming import Priming
from tollens.compile.machine.temporal import Tenses
from tollens.compile.operations.coerce import as_literal
from tollens.compile.origins import Origins
from tollens.compile.plan.expressions import Apply, Constant
from tollens.compile.plan.planner import LabelParts, Planner
from tollens.compile.plan.scope import Scope
from tollens.compile.plan.statements import Block
from tollens.compile.plan.step import Run, Step
from tollens.compile.values import Bit, Value, is_constant, is_listed
from tollens.syntax import tree
from tollens.syntax.names import is_temporal, loop_names

ONLY_STATES = {"input": "the environment chooses an input", "var": "a 'var' keeps its value for ever"}


class Premise(NamedTuple):
    """The left side of a `->` that a claim asserts."""

    claim: int
    span: Span
    literal: int
    at_start: bool  # whether the claim looks at it in the first state alone


class MachinePlanner(Planner):
    def __init__(self, run: Run, scope: Scope, origins: Origins, aims: Aims, priming: Priming) -> None:
        super().__init__(run, scope, origins, aims)
        self.may_prime = False
        self.roles: dict[str, str] = {}  # by variable: "var", "state" or "input"
        self.assigned: set[str] = set()
        self.instances: list[Instance] = []
        self.tenses = Tenses()
        self.fairness: list[tuple[int, Span]] = []
        self.premises: list[Premise] = []
        self._priming = priming
        self._requirements = 0  # before the instance in hand
        self._tenses_in_place: set[int] = set()
        self._watchers: dict[int, Callable[[Builder, Value], Value]] = {}  # by the identity of an expression

    def phase(self, node: tree.Phase) -> Step:
        return self._block(node, None)

    def action(self, node: tree.Action) -> Step:
        def instance() -> Step:
            begin = Apply(self._run, node.span, self._each(names), partial(self._begin, node))
            return Block(self._run, node.span, [begin, self._block(node, None), self._end(node.span)])

        names = list({name.name: name for name in loop_names(node.loop)}.values())
        self._watchers |= {id(collection): _constant_set for _, collection in node.loop.binders}
        exists = self._require(node.loop, Constant(self._run, node.span, True), None)
        when = tree.Loop(node.span, (), node.when)
        return self._loop(node.loop, lambda: self._loop(when, instance, exists), exists)

    def _begin(self, action: tree.Action, build: Builder, *arguments: Value) -> None:
        self.instances.append(Instance(action, arguments, build.circuit.all_of(self._run.conditions())))
        self._requirements = build.circuit.requirements

    def _end(self, span: Span) -> Step:
        """A loop requires that what it goes over is defined. In an action, it is a fault if that is not."""

        def note_faults(build: Builder) -> None:
            circuit, first = build.circuit, self._requirements
            for at, clause in enumerate(circuit.required_clauses(first), first):
                if self._origins.sites[circuit.group_of(at)].kind != "domain":
                    self.instances[-1].faults.append(-circuit.any_of(clause))

        return Apply(self._run, span, [], note_faults)

    def statement(self, node: tree.Statement, label: LabelParts | None = None) -> Step:
        match node:
            case tree.Assignment():
                return self._assignment(node)
            case tree.Fair():
                return Apply(self._run, node.span, [self.expression(node.condition)], self._admit_only)
            case tree.Claim(kind="prove"):
                hint = "write 'invariant' for what must hold in every reachable state"
                raise TollensError("a state machine takes no 'prove'", node.span, hint)
            case tree.Claim():
                if node.kind != "reach":
                    self._watch_premises(node.condition, at_start=node.kind == "property")
                self._allow_tenses(node.condition)
                return self._claim(node)
        return super().statement(node, label)

    def _assignment(self, node: tree.Assignment) -> Step:
        name = node.state.name
        indices = self._index_chain(node.target)[1:] if isinstance(node.target, tree.Index) else []
        state = self.expression(node.state)
        role = None if name in self._scope.locals else self.roles.get(name)
        if role != "state":
            hint = (
                f"{ONLY_STATES[role]}; declare it with 'state'" if role else "only a 'state' can be assigned"
            )
            raise TollensError(f"'{name}' is not a state", node.state.span, hint)
        self.assigned.add(name)

        def assign(build: Builder, value: Value, whole: Value, *keys: Value) -> None:
            self.instances[-1].assign(build, build.circuit.all_of(self._run.conditions()), whole, keys, value)

        return Apply(self._run, node.span, [self.expression(node.value), state, *indices], assign)

    def _wish(self, node: tree.Soft, label: object) -> Step:
        hint = "write a constraint for what must hold, or an 'invariant' for what should"
        raise TollensError("a state machine takes no 'soft'", node.span, hint)

    def _admit_only(self, build: Builder, condition: Value) -> None:
        assert build.at
        self._refuse_guards("'fair'", build.at)
        self.fairness.append((as_literal(condition), build.at))

    def _watch_premises(self, node: tree.Expression, at_start: bool) -> None:
        """Those of the implications that the claim asserts outright."""
        match node:
            case tree.Connective(operator="implies", operands=[premise, *_]) if not is_temporal(premise):
                self._watchers[id(premise)] = partial(self._note_premise, premise.span, at_start)
            case tree.Connective(operator="and") | tree.Temporal(operator="always"):
                for operand in node.operands:
                    self._watch_premises(operand, at_start and isinstance(node, tree.Connective))
            case tree.Quantifier(kind="forall"):
                self._watch_premises(node.body, at_start)

    def _note_premise(self, span: Span, at_start: bool, build: Builder, value: Value) -> Value:
        if isinstance(value, Bit) or value is True:
            self.premises.append(Premise(len(self.claims), span, as_literal(value), at_start))
        return value

    def _step(self, node: tree.Expression) -> Step:
        if watcher := self._watchers.pop(id(node), None):
            return Apply(self._run, node.span, [self._step(node)], watcher)
        if isinstance(node, tree.Next) and self.may_prime:
            return Apply(self._run, node.span, [self.expression(node.operand)], self._priming.value)
        if isinstance(node, tree.Temporal) and id(node) in self._tenses_in_place:
            return Apply(self._run, node.span, self._each(node.operands), partial(self.tenses.value, node))
        return super()._step(node)

    def _allow_tenses(self, node: tree.Expression) -> None:
        """They mix with the connectives and the quantifiers, and with nothing else."""
        parts: Sequence[tree.Expression] = ()
        match node:
            case tree.Temporal(operands=parts):
                self._tenses_in_place.add(id(node))
            case tree.Connective(operands=parts):
                pass
            case tree.Not() | tree.If():
                parts = node[1:]
            case tree.Quantifier() if is_temporal(node.body):
                self._watchers |= {id(collection): _fixed_length for _, collection in node.loop.binders}
                parts = [node.body]
        for part in parts:
            self._allow_tenses(part)


def _constant_set(build: Builder, collection: Value) -> Value:
    if not is_constant(collection):
        hint = "go over every possible value, and choose among them with 'when'"
        raise TollensError(
            "an action's parameters must be constant, but this depends on a variable", hint=hint
        )
    return collection


def _fixed_length(build: Builder, collection: Value) -> Value:
    if not is_listed(collection) and not is_constant(collection):
        hint = "go over every possible value, and filter with 'where'"
        raise TollensError("around a temporal operator, a loop needs a list of a fixed length", hint=hint)
    return collection
