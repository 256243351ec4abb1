"""Each kind of result as a notebook shows it."""

from collections.abc import Iterator, Sequence
from typing import Any

from tollens.display.html import CELL, MOST_ITEMS, Html, named_values, spelled, table, tag
from tollens.display.values import map_cells
from tollens.display.wording import HEADLINES, NOT_MINIMAL, findings
from tollens.solving.results import ANSWERS, ClaimResult, Reason, Result, Solution
from tollens.tasks.equiv.result import Comparison
from tollens.tasks.explain.results import Explanation, Forced, Hints, Puzzle

COLOURS = {True: "#2a9147", False: "#d9453d", None: "#b58105"}
REASONS = {
    "conflict": "these constraints conflict",
    "reasons": "it follows from these constraints",
    "domains": "with these domains",
    "fix": "drop these constraints",
    "redundant": "each of these follows from the rest",
    "removable": "these can all be dropped at once",
}


def as_html(result: Result) -> str:
    parts = [tag("div", _verdict(_headline(result), result.status))] if not result.claims else []
    parts += [part for claim in result.claims for part in _claim(claim)]
    parts += _details(result)
    parts += _solutions(result.solutions)
    if result.differences:
        parts.append(tag("div", "they differ in ", tag("code", spelled(result.differences)[1:-1])))
    parts += [tag("div", f"certified: {statement}") for statement in result.certified]
    for notice in result.warnings[:MOST_ITEMS]:
        lines = [tag("div", line) for line in str(notice).split("\n")]
        parts.append(tag("div", *lines, style=f"font-family:monospace;white-space:pre;color:{COLOURS[None]}"))
    return str(tag("div", *parts))


def _verdict(text: str, status: str) -> Html:
    return tag("b", text, style=f"color:{COLOURS[ANSWERS[status]]}")


def _headline(result: Result) -> str:
    if result.status == "unknown" and result.objective is not None:
        return f"best so far: {spelled(result.objective)}, bound {spelled(result.bound)}"
    if result.status in ("unknown", "unsat"):
        return HEADLINES[result.status]
    match result:
        case Comparison():
            return "equivalent" if result else "different"
        case Explanation() if result:
            return "explained"
        case Forced():
            return f"{len(result.forced)} of {len(result.forced) + len(result.possible)} values forced"
        case Hints():
            return f"grade: {result.grade}" if result.grade else "hint" if result.steps else "nothing follows"
        case Puzzle():
            return f"a puzzle with {result.clues} clues"
    return "; ".join(findings(result, spelled)) or ("solution" if result.status == "sat" else result.status)


def _details(result: Result) -> Iterator[Html]:
    match result:
        case Explanation():
            for field, caption in REASONS.items():
                if reasons := getattr(result, field):
                    yield from (tag("div", caption), _reasons(reasons))
                elif reasons is not None and field not in ("domains", "removable"):
                    yield tag("div", f"{field}: none")
            if result.minimal is False:
                yield tag("div", NOT_MINIMAL)
        case Forced():
            yield named_values(map_cells(lambda cell: result.forced.get(cell, "?"), result._layout))
            if result.possible:
                yield table(
                    [[name, _choices(each)] for name, each in result.possible.items()], ["", "may be"]
                )
        case Hints() if result.steps:
            rows = [
                [
                    number,
                    _lines([fact.text for fact in step.facts]),
                    _lines(list(dict.fromkeys([rule.label or rule.instance for rule in step.rules]))),
                    _lines([fact.text for fact in step.known]),
                    step.level,
                ]
                for number, step in enumerate(result.steps, 1)
            ]
            yield table(rows, ["step", "deduce", "by", "given", "level"])
        case Puzzle() if result.data:
            yield named_values(result.data)
        case Comparison() if result.counterexample is not None:
            if result.solution_of:
                yield tag("div", f"this satisfies only the {result.solution_of}")
            yield named_values(result.counterexample)
            if result.outputs:
                yield table(result.outputs, ["output", "first", "second"])


def _claim(claim: ClaimResult) -> Iterator[Html]:
    quote = claim.label or tag("code", " ".join(claim.text.split()))
    yield tag("div", _verdict(claim.status, claim.status), ": ", quote)
    if claim.depth is not None:
        yield tag("div", f"there is no trace of up to {claim.depth} steps")
    if claim.counterexample:
        yield named_values(claim.counterexample)
    if claim.trace:
        yield _trace(claim.trace)
    if claim.invariant:
        yield table([[tag("code", clause)] for clause in claim.invariant], ["inductive invariant"])
    if claim.premises or claim.domains:
        yield _reasons([*(claim.premises or ()), *(claim.domains or ())])


def _trace(trace: list[Solution]) -> Html:
    """A row for each state, with what has just changed in bold."""
    columns = [column for name in trace[0] for column in _columns(name, [state[name] for state in trace])]

    def cell(values: list[Any], step: int) -> Html:
        return tag("b" if step and values[step] != values[step - 1] else "span", values[step])

    rows = [[step, *[cell(values, step) for _, values in columns]] for step in range(len(trace))]
    return table(rows, ["step", *[name for name, _ in columns]])


def _columns(name: str, values: list[Any]) -> list[tuple[str, list[Any]]]:
    if not all(isinstance(value, dict) for value in values):
        return [(name, values)]
    return [
        each for key in values[0] for each in _columns(f"{name}[{key}]", [value[key] for value in values])
    ]


def _solutions(solutions: Sequence[Solution]) -> Iterator[Html]:
    if shown := [named_values(solution) for solution in solutions[:MOST_ITEMS]]:
        blocks = [tag("div", each, style=CELL) for each in shown]
        yield tag("div", *blocks, style="display:flex;flex-wrap:wrap")


def _reasons(reasons: Sequence[Reason]) -> Html:
    rows = []
    for reason in reasons:
        place = f"line {reason.line}" if reason.file.startswith("<") else f"{reason.file}:{reason.line}"
        bindings = ", ".join([f"{name} = {spelled(each)}" for name, each in reason.bindings.items()])
        rows.append([place, reason.label or bindings, tag("code", reason.instance)])
    return table(rows)


def _choices(values: list[Any] | dict[str, int]) -> object:
    if isinstance(values, list):
        return values
    undefined = ", or undefined" if "undefined" in values else ""
    return f"from {spelled(values['low'])} to {spelled(values['high'])}{undefined}"


def _lines(texts: Sequence[str]) -> Html:
    return tag("div", *[tag("div", text) for text in texts])
