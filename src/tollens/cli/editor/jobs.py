"""The work that a model can make endless. It runs in a worker, and yields ever fuller reports."""

import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from difflib import SequenceMatcher

from tollens.base.deep import deeply
from tollens.base.errors import Notice, Source, Span, TollensError
from tollens.cli.editor.reports import Mark, Report
from tollens.display.reasons import briefly
from tollens.display.text import as_text
from tollens.display.wording import plural
from tollens.solving.results import ANSWERS, ClaimResult, Reason, Result
from tollens.solving.search import Search, Settings
from tollens.syntax import tree
from tollens.syntax.names import unlooped
from tollens.tasks.editing.checking import Check, Finding, as_finding
from tollens.tasks.editing.fixes import fixes_for
from tollens.tasks.editing.recovery import Draft, Place
from tollens.tasks.explain.questions import explain
from tollens.tasks.export import export
from tollens.tasks.questions import ModelQuestions
from tollens.tasks.solve import find_one

MOST_LISTED = 5  # claims or instances on one line
MOST_LINES = 30  # of a counterexample

_sound: dict[int, str] = {}


def check(file: str, buffers: Mapping[str, str], seconds: float) -> Iterator[Report]:
    draft = Draft(file, buffers)
    yield Report([_mark(draft, as_finding(error)) for error in draft.errors], files=[*draft.sources])
    (checked := Check(draft, _sound)).run(seconds)
    described = checked.described | dict.fromkeys(
        checked.unset, "no value; a '# data:' comment can give it one"
    )
    yield Report([_mark(draft, each) for each in checked.findings], [], described, [*draft.sources])


def judge(file: str, buffers: Mapping[str, str], seconds: float) -> Iterator[Report]:
    """What `compile --stats`, `explain`, and `prove` or `verify` have to say."""
    judging = _Judging(Draft(file, buffers), seconds)
    try:
        for _ in judging.stages():
            yield judging.report
    except TimeoutError:
        judging.note(f"undecided within {seconds:g} s")
    except TollensError as error:
        judging.add(as_finding(error))
    yield judging.report


def _mark(draft: Draft, finding: Finding, related: Sequence[tuple[Place, str]] = ()) -> Mark:
    (message, span, hint, severity), within = finding
    here = (span and draft.way_to(span)) or (within and draft.way_to(within)) or _first_line(draft)
    if span and span is not here:
        related = [*related, (Place.of(span), message)]
        message = f"{span.source.name.rpartition('/')[2]}:{span.line}: {message}"
    fixes = fixes_for(finding.notice) if span is here else []
    return Mark(Place.of(here), severity, message + f"\n{hint}" * bool(hint), fixes, related)


def _first_line(draft: Draft) -> Span:
    return _line(draft.source, 1)


def _line(source: Source, number: int) -> Span:
    lines = source.text.split("\n")
    start, line = sum(len(each) + 1 for each in lines[: number - 1]), lines[number - 1]
    return Span(source, start + len(line) - len(line.lstrip()), start + len(line))


class _Judging:
    def __init__(self, draft: Draft, seconds: float) -> None:
        self.report = Report([], [])
        self._draft, self._seconds, self._deadline = draft, seconds, time.monotonic() + seconds
        self._check = Check(draft, {})
        self._problem = self._check.problem

    def add(self, finding: Finding, related: Sequence[tuple[Place, str]] = ()) -> None:
        self.report = self.report._replace(marks=[*self.report.marks, _mark(self._draft, finding, related)])

    def note(self, text: str, span: Span | None = None) -> None:
        place = Place.of(span or _first_line(self._draft))
        self.report = self.report._replace(notes=[*self.report.notes, (place, text)])

    def stages(self) -> Iterator[None]:
        problem = self._problem
        if not self._check.run(self._left()):
            raise TimeoutError
        if self._check.unset:
            self.note(f"not solved: give '{self._check.unset[0]}' a value in a '# data:' comment")
        if self._check.unset or self._check.has_errors or not problem.program.statements:
            return
        if problem.is_machine:
            self._verify()
            return
        self._count_clauses()
        yield
        questions = ModelQuestions(problem)
        with questions.asking(Settings(self._left() / (2 if problem.has_claims else 1))) as search:
            find_one(questions.session(search))
        if search.result.status == "unsat":  # then every claim would be proved
            self._show_conflict()
        elif problem.has_claims:
            self._show_claims(questions.prove(Settings(self._left())))
        elif search.result:
            self.note("has a solution")
        else:
            raise TimeoutError

    def _left(self) -> float:
        return max(self._deadline - time.monotonic(), 0.001)

    def _count_clauses(self) -> None:
        clauses: dict[int, int] = defaultdict(int)  # by line
        for cost in deeply(lambda: export(self._problem, "tseitin"), self._left()).costs:
            if cost.clauses and (here := self._draft.way_to(cost.span)):
                clauses[here.line] += cost.clauses
        notes = [(Place.of(_line(self._draft.source, at)), plural(n, "clause")) for at, n in clauses.items()]
        self.report = self.report._replace(notes=notes)

    def _show_conflict(self) -> None:
        found = explain(self._problem, Settings(self._left()))
        rules: dict[Span, list[str]] = defaultdict(list)
        for reason in found.conflict or ():
            rules[self._span_of(reason)].append(briefly(reason))
        for reason in found.domains or ():
            rules[self._span_of(reason)].append(f"the domain of {reason.instance}")
        if not rules:
            hint = "'tollens explain' has more time to say why"
            self.add(Finding(Notice("the model has no solution", None, hint, "error")))
        said = {span: _listed(texts) for span, texts in rules.items()}
        for span in rules:
            others = [(Place.of(other), text) for other, text in said.items() if other != span]
            lines = sorted(
                {here.line for other in rules if other != span and (here := self._draft.way_to(other))}
            )
            partners = f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines))}"
            message = (
                f"no solution: this conflicts with {partners}" if lines else "no solution: this cannot hold"
            )
            self.add(Finding(Notice(message, span, said[span], "error")), others)

    def _span_of(self, reason: Reason) -> Span:
        line = _line(source := self._draft.sources.get(reason.file, self._draft.source), reason.line)
        start = source.text.find(reason.text, line.start, line.end + len(reason.text))
        return line if start < 0 else Span(source, start, start + len(reason.text))

    def _verify(self) -> None:
        from tollens.tasks.verify.machine import Machine, Plan, verify
        from tollens.tasks.verify.models import machine_of
        from tollens.tasks.verify.sanity import check_sanity

        def load(search: Search) -> Machine:
            return search.deeply(lambda: machine_of(self._problem))

        if self._problem.has_claims:
            self._show_claims(verify(load, Settings(self._left()), Plan(), check_sanity))

    def _show_claims(self, result: Result) -> None:
        if not result.claims:
            raise TimeoutError
        for notice in result.warnings:
            if notice not in self._problem.notices:
                self.add(Finding(notice))
        groups: dict[tuple[Span, str], list[ClaimResult]] = defaultdict(list)
        for claim in result.claims:
            groups[self._statement_of(claim), claim.status].append(claim)
        for (span, status), claims in groups.items():
            (some := copy(result)).claims = claims[:MOST_LISTED]
            lines = as_text(some).split("\n")
            lines[MOST_LINES:] = ["…"] * (len(lines) > MOST_LINES or len(claims) > MOST_LISTED)
            severity = "error" if ANSWERS[status] is False else "note"
            self.add(Finding(Notice("\n".join(lines), span, None, severity)))

    def _statement_of(self, claim: ClaimResult) -> Span:
        """A verdict knows its line and its text, but not its file."""
        statements = unlooped(self._problem.program.statements)
        spans = [x.span for x in statements if isinstance(x, tree.Claim) and x.span.line == claim.line]
        sources = [x for x in self._draft.sources.values() if x.text.count("\n") + 1 >= claim.line]
        spans = spans or [_line(source, claim.line) for source in sources]
        return max(spans, key=lambda span: SequenceMatcher(None, span.text[:200], claim.text[:200]).ratio())


def _listed(texts: Sequence[str]) -> str:
    texts = list(dict.fromkeys(texts))
    return "; ".join(texts[:MOST_LISTED]) + f"; and {len(texts) - MOST_LISTED} more" * (
        len(texts) > MOST_LISTED
    )
