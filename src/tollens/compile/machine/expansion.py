"""The statements that only a state machine has."""

from collections.abc import Mapping
from typing import Any

from tollens.base.errors import Span, TollensError
from tollens.base.limits import Limits
from tollens.compile.encodings import Encodings
from tollens.compile.expansion import Expansion
from tollens.compile.machine.planner import MachinePlanner
from tollens.compile.machine.priming import Priming
from tollens.compile.plan.step import Step
from tollens.compile.values import Value
from tollens.syntax import tree


class MachineExpansion(Expansion):
    def __init__(self, parameters: Mapping[str, Any], encodings: Encodings, limits: Limits) -> None:
        super().__init__(parameters, encodings, limits)
        self.priming = Priming(self.build)
        self.phases: dict[int, str] = {}  # by group: "init", "step" or "action"
        self.shown_at: dict[str, Span] = {}
        self.declared_as: dict[str, tree.Name] = {}
        self.actions: dict[str, tree.Action] = {}
        self.planner = MachinePlanner(self._run, self._scope, self.origins, self.aims, self.priming)
        self._planner = self.planner

    def shown_values(self) -> dict[str, Value]:
        return self.shown or {name: self._scope.globals[name] for name in self.planner.roles}

    def _execute(self, statement: tree.Statement) -> None:
        is_step = isinstance(statement, tree.Phase) and statement.kind == "step"
        self.planner.may_prime = is_step or isinstance(statement, (tree.Let, tree.Def))
        first = len(self.origins.sites)
        match statement:
            case tree.Var():
                self._declare(statement)
                self.planner.roles |= {declared.name.name: statement.role for declared in statement.names}
                self.declared_as |= {declared.name.name: declared.name for declared in statement.names}
            case tree.Phase():
                self._run_phase(statement, self.planner.phase(statement), statement.kind, first)
            case tree.Action(name=name):
                if (other := self.actions.setdefault(name.name, statement)) is not statement:
                    hint = f"the first time on line {other.span.line}"
                    raise TollensError(f"the action '{name.name}' is declared twice", name.span, hint)
                self._run_phase(statement, self.planner.action(statement), "action", first)
            case tree.Fair(condition=tree.Name(name=word)) if (
                word in self.actions.keys() - self._scope.globals.keys()
            ):
                hint = f"write 'fair action {word}' where it is declared"
                raise TollensError(f"'{word}' is an action, and not a condition", statement.span, hint)
            case tree.Show():
                super()._execute(statement)
                self.shown_at |= {name.name: name.span for name in statement.names}
            case tree.Objective():
                hint = "'reach' finds the way with the fewest steps"
                raise TollensError("a state machine takes no objective", statement.span, hint)
            case _:
                super()._execute(statement)

    def _run_phase(self, statement: tree.Statement, step: Step, kind: str, first_group: int) -> None:
        self._look_ahead(statement)
        self._perform(step)
        self.phases |= dict.fromkeys(range(first_group, len(self.origins.sites)), kind)
