"""A model that grows. An addition costs what its own statements do, however much came before."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from tollens.base.deep import deeply
from tollens.base.errors import Source
from tollens.base.growing import since
from tollens.compile.expansion import Expansion
from tollens.solving.problem import Problem, needs_machine
from tollens.solving.search import Search
from tollens.solving.session import ModelSession
from tollens.syntax import tree
from tollens.syntax.parser import Context, parse

if TYPE_CHECKING:
    from tollens.compile.machine.lowering import Rules


class Additions:
    """Each is checked by running it on the state that the others left. An error invalidates that state."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._pending: list[tree.Program] = []  # checked, but not yet joined to the problem
        self.context = Context(problem.program)
        self._is_machine = problem.is_machine
        self._expansion: Expansion | None = None  # of all the statements, if no session has them
        self._rules: Rules | None = None  # the same for a machine

    @property
    def problem(self) -> Problem:
        if self._pending:
            self._problem = self._problem.followed_by(self._pending, self._expansion)
            self._pending, self._expansion = [], None
        return self._problem

    def add(self, source: Source, values: Mapping[str, Any], session: ModelSession | None) -> bool:
        """Tells whether the session, which must have all the statements so far, has taken in these too."""
        new = parse(source, self._problem.limits, self.context, values)
        is_machine = self._is_machine or needs_machine(new.statements)
        if is_machine or session is None:
            run = self._run_in_machine if is_machine else self._run
            new = deeply(lambda: run(new))
        else:
            session.search = Search(session.search.settings._replace(timeout=None))
            new = session.compiling(lambda: _run_in_session(session, new))
        self._pending.append(new)
        self.context.note(new)
        self._is_machine = is_machine
        return session is not None and not is_machine

    def _run(self, new: tree.Program) -> tree.Program:
        expansion, self._expansion = self._expansion, None
        expansion = expansion or self.problem.expand()
        new = _extend(expansion, new)
        self._expansion = expansion
        return new

    def _run_in_machine(self, new: tree.Program) -> tree.Program:
        from tollens.compile.machine.lowering import Rules

        rules, self._rules = self._rules, None
        rules = rules or Rules(self.problem.expand_machine())
        new = _extend(rules.expansion, new)
        rules.catch_up()
        self._rules = rules
        return new


def _run_in_session(session: ModelSession, new: tree.Program) -> tree.Program:
    new = _extend(session.lowering.expansion, new)
    session.lowering.catch_up()
    return new


def _extend(expansion: Expansion, new: tree.Program) -> tree.Program:
    """Run the statements, and give them back with the warnings that they earn."""
    seen = len(expansion.build.notices)
    expansion.extend(new.statements)
    return new._replace(notices=(*new.notices, *since(expansion.build.notices, seen).values()))
