"""All the errors of a draft that can be told apart, and what its names come to.

The compiler stops at its first error, so it starts again without that statement. What rests on a statement
that was left out, or on a parameter with no value, is not run: only its names are checked.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from tollens.base.deep import deeply
from tollens.base.errors import Notice, Span, TollensError
from tollens.base.limits import Limits
from tollens.compile.encodings import Encodings
from tollens.compile.expansion import Expansion
from tollens.compile.machine.expansion import MachineExpansion
from tollens.compile.machine.lowering import Rules
from tollens.compile.plan.scope import Scope
from tollens.solving.problem import Problem
from tollens.syntax import tree
from tollens.tasks.editing.bindings import Bindings, Mention, Symbol
from tollens.tasks.editing.data_comments import load_comments
from tollens.tasks.editing.describing import descriptions
from tollens.tasks.editing.recovery import MOST_ERRORS, Draft, Place, names_in

MOST_FINDINGS = 100
RULES = (tree.Constraint, tree.Soft, tree.Labelled, tree.Forall, tree.Claim)  # they declare nothing


class Finding(NamedTuple):
    notice: Notice
    within: Span | None = None  # what led there, if the notice is about another file or about none


def as_finding(error: TollensError, within: Span | None = None) -> Finding:
    return Finding(Notice(error.message, error.span, error.hint, "error"), within)


class Check:
    def __init__(self, draft: Draft, sound: dict[int, str]) -> None:
        """`sound` is what checks remember: the keys of statements with no fault, and their descriptions."""
        self._sound = sound
        self.findings = list(map(as_finding, draft.errors))
        self.described: dict[str, str] = {}  # by global name
        parameters, errors = load_comments(draft.source)
        self.findings += [as_finding(error, item) for item, error in errors]
        self.problem = Problem(draft.program, parameters, Encodings(), Limits())
        # A parameter in a statement that does not parse would look as if the data were wrong.
        notices = draft.program.notices if draft.broken else self.problem.notices
        self.findings += map(Finding, notices)
        self._statements = statements = draft.program.statements
        self.unset = [
            each.name.name
            for each in statements
            if isinstance(each, tree.Param)
            and each.default is None
            and each.name.name not in parameters.values
        ]
        self._bindings = Bindings(statements)
        self._mentions = self._bindings.by_statement
        self._lost = {token.text for span in draft.broken for token in names_in(span)}
        if any(re.match(r"(?i)(include|use|import)\b", span.text) for span in draft.broken):
            self._lost |= {each.node.name for each in self._bindings.mentions() if not each.meaning}
        self._failed: set[int] = set()
        self._expansion: Expansion | None = None

    @property
    def has_errors(self) -> bool:
        return any(finding.notice.severity == "error" for finding in self.findings)

    def run(self, seconds: float) -> bool:
        """Whether there was time to finish."""
        finished = True
        try:
            deeply(self._expand, seconds)
        except TimeoutError:
            message = f"this takes more than {seconds:g} s to expand, so it and what follows are not checked"
            self.findings.append(Finding(Notice(message, self._running(), None, "note")))
            finished = False
        self.findings += map(as_finding, self._unknown_names())
        if expansion := self._expansion:
            self.findings += map(Finding, expansion.notices)
            self.described |= {} if finished else deeply(lambda: descriptions(expansion))
        return finished

    def _running(self) -> Span | None:
        return self._expansion.running.span if self._expansion and self._expansion.running else None

    def _expand(self) -> None:
        problem, statements = self.problem, self._statements
        kind = MachineExpansion if problem.is_machine else Expansion
        keys = {} if problem.is_machine else self._keys()
        while len(self._failed) < MOST_ERRORS:
            self._expansion = expansion = kind(problem.parameters.values, problem.encodings, problem.limits)
            due = self._due(keys)
            try:
                expansion.extend([statements[at] for at in due])
            except TollensError as error:
                self.findings.append(as_finding(error, self._running()))
                self._failed.add(next(at for at in due if statements[at] is expansion.running))
                continue
            self.described |= descriptions(expansion)
            self._remember({at: keys[at] for at in due if at in keys}, expansion.notices)
            try:
                if isinstance(expansion, MachineExpansion):
                    Rules(expansion).catch_up()
            except TollensError as error:
                self.findings.append(as_finding(error))
            return

    def _keys(self) -> dict[int, int]:
        """What a rule or a `let` comes to follows from its text, the data and the declarations above it."""
        keys, context = {}, hash(repr(self.problem.parameters.values))
        for at, statement in enumerate(self._statements):
            key = hash((context, statement.span.text, *(each.node.name for each in self._mentions[at])))
            if isinstance(statement, tree.Forall) and statement.loop.where:  # an `else` lacks its condition
                key = hash((key, statement.loop.where.span.text))
            if isinstance(statement, (*RULES, tree.Let)):
                keys[at] = key
            context = context if isinstance(statement, RULES) else key
        return keys

    def _due(self, keys: Mapping[int, int]) -> list[int]:
        """What is known to be sound is run only if a statement below needs it."""
        due, skipped = [], self._skipped()
        needed = {each.node.name for mentions in self._mentions for each in mentions if each.is_unknown}
        for at, statement in reversed(list(enumerate(self._statements))):
            name = statement.name.name if isinstance(statement, tree.Let) else ""
            if at in skipped:
                continue
            if keys.get(at) not in self._sound or name in needed:
                due.append(at)
                needed.update(each.node.name for each in self._mentions[at])
            elif name:
                self.described[name] = self._sound[keys[at]]
        return due[::-1]

    def _remember(self, keys: Mapping[int, int], notices: Sequence[Notice]) -> None:
        """A statement with a warning must run again. One in a function may have come from any statement."""
        places = [notice.span for notice in notices if notice.span]
        functions = [x.span for x in self._statements if isinstance(x, tree.Def)]
        if any(_holds(function, place) for function in functions for place in places):
            return
        for at, key in keys.items():
            statement = self._statements[at]
            if not any(_holds(statement.span, place) for place in places):
                self._sound[key] = (
                    self.described[statement.name.name] if isinstance(statement, tree.Let) else ""
                )

    def _skipped(self) -> set[int]:
        skipped: set[int] = set()
        unknown: set[Place] = set()  # the symbols whose declarations are not run
        for at, (statement, mentions) in enumerate(zip(self._statements, self._mentions, strict=True)):
            places = {each.meaning.place for each in mentions if isinstance(each.meaning, Symbol)}
            is_guess = isinstance(statement, tree.Var) and statement.implicit
            if (
                at in self._failed
                or not unknown.isdisjoint(places)
                or (isinstance(statement, tree.Param) and statement.name.name in self.unset)
                or (isinstance(statement, RULES) and any(each.is_unknown for each in mentions))
                or any(each.node.name in self._lost and (is_guess or not each.meaning) for each in mentions)
            ):
                skipped.add(at)
                unknown |= places & {Place.of(each.node.span) for each in mentions}
        return skipped

    def _unknown_names(self) -> Iterator[TollensError]:
        """In the statements that the compiler has not seen through, and in its words."""
        said = {Place.of(notice.span) for notice, _ in self.findings if notice.span}
        for at in sorted(self._skipped()):
            for each in self._mentions[at]:
                place = Place.of(each.node.span)
                if each.is_unknown and each.node.name not in self._lost and place not in said:
                    if len(said) >= MOST_FINDINGS:
                        return
                    said.add(place)
                    yield self._unknown(each, self._mentions[at])

    def _unknown(self, mention: Mention, beside: list[Mention]) -> TollensError:
        scope, bindings = Scope(), self._bindings
        anything: Any = None  # only the names count
        scope.locals = {
            x.node.name: anything for x in beside if isinstance(x.meaning, Symbol) and x.meaning.scope
        }
        scope.locals.pop(mention.node.name, None)
        scope.globals, scope.upcoming = dict.fromkeys(bindings.values), set(bindings.values)
        scope.functions = dict.fromkeys(bindings.functions, anything)
        if mention.is_call:  # it may be defined further down
            scope.functions.pop(mention.node.name, None)
        return (scope.unknown_function if mention.is_call else scope.unknown_name)(mention.node)


def _holds(outer: Span, inner: Span) -> bool:
    return outer.source is inner.source and outer.start <= inner.start <= outer.end
