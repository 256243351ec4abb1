"""The statements that only a state machine has."""

from collections.abc import Mapping
from typing import Any

from tollens.base.errors import Span, TollensError
from tollens.base.limits import Limits
from tollens.compile.aims import Aims
from tollens.compile.encodings import Encodings
from tollens.compile.expansion import Expansion
from tollens.compile.machine.priming import Priming
from tollens.compile.origins import Origins
from tollens.compile.plan.expressions import Apply
from tollens.compile.plan.planner import Planner
from tollens.compile.plan.scope import Scope
from tollens.compile.plan.step import Run, Step
from tollens.compile.values import Value
from tollens.syntax import tree


class MachinePlanner(Planner):
    def __init__(self, run: Run, scope: Scope, origins: Origins, aims: Aims, priming: Priming) -> None:
        super().__init__(run, scope, origins, aims)
        self.may_prime = False
        self._priming = priming

    def phase(self, node: tree.Phase) -> Step:
        return self._block(node, None)

    def _wish(self, node: tree.Soft, label: object) -> Step:
        hint = "write a constraint for what must hold, or an 'invariant' for what should"
        raise TollensError("a state machine takes no 'soft'", node.span, hint)

    def _step(self, node: tree.Expression) -> Step:
        if isinstance(node, tree.Next) and self.may_prime:
            return Apply(self._run, node.span, [self.expression(node.operand)], self._priming.value)
        return super()._step(node)


class MachineExpansion(Expansion):
    _planner: MachinePlanner

    def __init__(self, parameters: Mapping[str, Any], encodings: Encodings, limits: Limits) -> None:
        super().__init__(parameters, encodings, limits)
        self.priming = Priming(self.build)
        self.roles: dict[str, str] = {}  # by variable: "var", "state" or "input"
        self.phases: dict[int, str] = {}  # by group: "init" or "step"
        self.shown_at: dict[str, Span] = {}
        self.claim_kinds: list[str] = []
        self._planner = MachinePlanner(self._run, self._scope, self.origins, self.aims, self.priming)

    def shown_values(self) -> dict[str, Value]:
        return self.shown or {name: self._scope.globals[name] for name in self.roles}

    def _execute(self, statement: tree.Statement) -> None:
        is_step = isinstance(statement, tree.Phase) and statement.kind == "step"
        self._planner.may_prime = is_step or isinstance(statement, (tree.Let, tree.Def))
        match statement:
            case tree.Var():
                self._declare(statement)
                self.roles |= {declared.name.name: statement.role for declared in statement.names}
            case tree.Phase():
                first = len(self.origins.sites)
                step = self._planner.phase(statement)
                self._look_ahead(statement)
                self._perform(step)
                self.phases |= dict.fromkeys(range(first, len(self.origins.sites)), statement.kind)
            case tree.Claim(kind="prove"):
                hint = "write 'invariant' for what must hold in every reachable state"
                raise TollensError("a state machine takes no 'prove'", statement.span, hint)
            case tree.Claim():
                super()._execute(statement._replace(kind="prove"))
                self.claim_kinds.append(statement.kind)
            case tree.Show():
                super()._execute(statement)
                self.shown_at |= {name.name: name.span for name in statement.names}
            case tree.Objective():
                hint = "'reach' finds the way with the fewest steps"
                raise TollensError("a state machine takes no objective", statement.span, hint)
            case _:
                super()._execute(statement)
