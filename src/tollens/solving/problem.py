"""A model with its data: what every task starts from."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from tollens.base.deep import recursive
from tollens.base.errors import Notice, Span, TollensError, warning_of
from tollens.base.limits import Limits
from tollens.check.evaluator import Evaluator
from tollens.compile.encodings import Encodings
from tollens.compile.expansion import Expansion
from tollens.syntax import tree
from tollens.syntax.names import unlooped, wishes_in

if TYPE_CHECKING:
    from tollens.compile.machine.expansion import MachineExpansion
    from tollens.compile.machine.lowering import LoweredMachine
    from tollens.solving.easel import Easel

EMPTY = Notice("the model is empty")


class Parameters(NamedTuple):
    values: Mapping[str, Any]
    spans: Mapping[str, Span]  # of those that came from files
    notices: Sequence[Notice] = ()


def gather_parameters(files: Sequence[str], definitions: Mapping[str, Any], limits: Limits) -> Parameters:
    """The values in data files, and the definitions that win over them."""
    if not files:
        return Parameters(definitions, {})
    from tollens.formats.data.parameters import load_data

    values, notices, spans = load_data(files, limits)
    return Parameters(
        {**values, **definitions}, {n: s for n, s in spans.items() if n not in definitions}, notices
    )


def needs_machine(statements: Sequence[tree.Statement]) -> bool:
    return any(
        isinstance(statement, (tree.Phase, tree.Action, tree.Fair))
        or (isinstance(statement, tree.Var) and statement.role != "var")
        or (isinstance(statement, tree.Claim) and statement.kind != "prove")
        for statement in unlooped(statements)
    )


class Problem:
    def __init__(
        self, program: tree.Program, parameters: Parameters, encodings: Encodings, limits: Limits
    ) -> None:
        self.program = program
        self.parameters = parameters
        self.encodings = encodings
        self.limits = limits
        self._data_notices = [*parameters.notices, *self._unused_parameters()]
        self._notices = dict.fromkeys([*program.notices, *self._data_notices])
        self._spare: Expansion | None = None

    @property
    def notices(self) -> list[Notice]:
        return list(self._notices)

    @cached_property
    def evaluator(self) -> Evaluator:
        with warning_of(self._data_notices):
            evaluator = Evaluator(self.program.statements, self.parameters.values, self.limits)
        evaluator.illustrated = self.easel.illustrated if self.easel else None
        return evaluator

    @cached_property
    def easel(self) -> "Easel | None":
        """If the model draws."""
        if not any(isinstance(statement, tree.Draw) for statement in self.program.statements):
            return None
        from tollens.solving.easel import Easel

        return Easel(self.program.statements, self.parameters.values, self.limits)

    def check_pictures(self) -> None:
        """For a task that may draw: an error in a layer should not wait for the end of the search."""
        if self.easel:
            with warning_of(self._data_notices):
                self._notices |= dict.fromkeys(self.easel.check())

    @property
    def has_objective(self) -> bool:
        """Wishes are one too."""
        return self.has_wishes or any(isinstance(each, tree.Objective) for each in self.program.statements)

    @cached_property
    def has_wishes(self) -> bool:
        return any(wishes_in(self.program.statements))

    @property
    def has_claims(self) -> bool:
        return any(isinstance(statement, tree.Claim) for statement in unlooped(self.program.statements))

    @property
    def is_machine(self) -> bool:
        return needs_machine(self.program.statements)

    def check(self) -> None:
        """Raise any error in the model now. The work is kept for the first task."""
        if self.is_machine:
            self.lower_machine()
        else:
            self._spare = self.expand(native=self.has_objective)
        self.check_pictures()

    @recursive
    def lower_machine(self) -> "LoweredMachine":
        from tollens.compile.machine.lowering import LoweredMachine

        return LoweredMachine(self.expand_machine())

    def expand_machine(self) -> "MachineExpansion":
        from tollens.compile.machine.expansion import MachineExpansion

        expansion = MachineExpansion(self.parameters.values, self.encodings, self.limits)
        self.extend(expansion, self.program.statements)
        return expansion

    @recursive
    def expand(self, native: bool = False) -> Expansion:
        """An expansion of the caller's own, which it may mean to lower natively."""
        expansion, self._spare = self._spare, None
        if expansion is None or (expansion.has_timetables and not native):
            expansion = Expansion(self.parameters.values, self.encodings, self.limits, native)
            self.extend(expansion, self.program.statements)
        return expansion

    def extend(self, expansion: Expansion, statements: Sequence[tree.Statement]) -> None:
        with warning_of(self._data_notices):
            expansion.extend(statements)
        self._notices |= dict.fromkeys(expansion.notices if statements else [EMPTY])

    def followed_by(self, additions: Sequence[tree.Program], expansion: Expansion | None) -> "Problem":
        """An expansion of all the statements, if there is one, is kept for the first task."""
        parts = [self.program, *additions]
        program = tree.Program(
            tuple([statement for part in parts for statement in part.statements]),
            tuple([notice for part in parts for notice in part.notices]),
            frozenset([file for part in parts for file in part.files]),
        )
        longer = Problem(program, self.parameters, self.encodings, self.limits)
        outdated = self._unused_parameters() + [EMPTY] * bool(program.statements)
        longer._notices = {
            notice: None for notice in self._notices if notice not in outdated
        } | longer._notices
        longer._spare = expansion
        return longer

    def copy(self) -> "Problem":
        """One that another thread may use."""
        return self.followed_by([], None)

    def _unused_parameters(self) -> list[Notice]:
        declared = [s.name.name for s in self.program.statements if isinstance(s, tree.Param)]
        notices = []
        for name in self.parameters.values:
            if name not in declared:
                from difflib import get_close_matches

                close = get_close_matches(name, declared, n=1)
                hint = f"did you mean '{close[0]}'?" if close else f"it has: {', '.join(declared) or 'none'}"
                message = f"the model has no parameter '{name}'"
                if name not in self.parameters.spans:
                    raise TollensError(message, hint=hint)
                notices.append(Notice(message, self.parameters.spans[name], hint))
        return notices
