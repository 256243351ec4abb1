"""Conditions that hold for one question. They reach the engine as assumed literals, so it forgets nothing."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import NamedTuple

from tollens.base.deep import deeply
from tollens.base.errors import InternalError, Notice, Source, Span, TollensError
from tollens.base.growing import since
from tollens.base.limits import Limits
from tollens.check.evaluator import SHALLOW, Judgement
from tollens.cnf.formula import Cnf
from tollens.cnf.names import Assignment
from tollens.solving.problem import Problem
from tollens.solving.search import Search
from tollens.solving.session import ModelSession
from tollens.syntax import tree
from tollens.syntax.parser import Context, parse


class Assumption(NamedTuple):
    source: Source
    program: tree.Program
    condition: tree.Expression


def parse_assumption(source: Source, limits: Limits, after: tree.Program | Context) -> Assumption:
    """Constraints over the model's names, as one condition."""
    program = parse(source, limits, after)
    # A new name would be declared as a Boolean. Left undeclared, it gets its "did you mean".
    statements = [each for each in program.statements if not (isinstance(each, tree.Var) and each.implicit)]
    joined = partial(_all_of, statements, Span(source, 0, len(source.text)))
    condition = (
        joined() if len(source.text) < SHALLOW else deeply(joined)
    )  # a thread costs as much as the parse
    return Assumption(source, program._replace(statements=tuple(statements)), condition)


def _all_of(statements: Sequence[tree.Statement], span: Span) -> tree.Expression:
    if not statements:
        raise TollensError("expected one condition", span, "such as x = 4")
    parts = tuple([_as_condition(statement) for statement in statements])
    return parts[0] if len(parts) == 1 else tree.Connective(span, "and", parts)


def _block(body: Sequence[tree.Statement], span: Span) -> tree.Expression:
    """A `let` is a loop of one turn around what follows it."""
    for at, let in enumerate(body[:-1]):
        if isinstance(let, tree.Let):
            once = tree.Loop(let.span, (tree.Binder(let.name, tree.ListOf(let.span, (let.value,))),), None)
            return _all_of([*body[:at], tree.Forall(let.span, once, tuple(body[at + 1 :]))], span)
    return _all_of(body, span)


def _as_condition(statement: tree.Statement) -> tree.Expression:
    match statement:
        case tree.Constraint():
            return statement.condition
        case tree.Labelled():
            return _block(statement.body, statement.span)
        case tree.Forall():
            body = _block(statement.body, statement.span)
            return tree.Quantifier(statement.span, "forall", statement.loop, body)
    raise TollensError("expected one condition", statement.span, "such as x = 4; add the rest to the model")


class AssumingSession(ModelSession):
    """Its searches, proofs and checks all take the current assumptions to hold."""

    def __init__(self, problem: Problem, search: Search, *, asserted: bool = True) -> None:
        super().__init__(problem, search, asserted=asserted)
        self.assumed: list[tuple[Assumption, int]] = []  # each with its literal
        self.compiled: dict[Source, tuple[int, list[Notice]]] = {}

    def assume(self, assumptions: Sequence[Assumption]) -> None:
        """These take the place of the earlier ones."""
        if new := [each for each in assumptions if each.source not in self.compiled]:
            self.compiled |= self.compiling(lambda: {each.source: self._compile(each) for each in new})
        self.assumed = [(each, self.compiled[each.source][0]) for each in assumptions]
        self.search.result.warnings += [n for each in assumptions for n in self.compiled[each.source][1]]

    def _compile(self, assumption: Assumption) -> tuple[int, list[Notice]]:
        notices = self.lowering.build.notices
        seen = len(notices)
        [literal] = self.lowering.implying([self.lowering.expansion.condition(assumption.condition)])
        return literal, [*assumption.program.notices, *since(notices, seen).values()]

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        return super().solve([*[literal for _, literal in self.assumed], *assumptions], conflicts)

    def refute(self, literals: Sequence[int], conflicts: int) -> list[int] | None:
        """Those of the literals that clash, without the other assumptions. None if none are found to."""
        if super().solve(literals, conflicts) is not False:
            return None
        core = set(self.engine.core())
        return [literal for literal in literals if literal in core]

    def with_clauses(self, clauses: Iterable[Sequence[int]]) -> Cnf:
        return super().with_clauses([*clauses, *[[literal] for _, literal in self.assumed]])

    def judge(self, assignment: Assignment) -> Judgement:
        judgement = super().judge(assignment)
        if self.assumed and not judgement.holds(*[each.condition for each, _ in self.assumed]):
            raise InternalError("the engine's answer breaks an assumption")
        return judgement
