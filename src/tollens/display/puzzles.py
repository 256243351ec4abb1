"""What `hint` and `generate` found: the steps of a solution, and a new puzzle."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from tollens.base.errors import printable
from tollens.display.blocks import Block, ByMedium, Figure, Figures, Headline, Values
from tollens.display.columns import width_of
from tollens.display.reasons import briefly, reason_table
from tollens.display.wording import HEADLINES, NOT_MINIMAL, STOPPED, plural
from tollens.solving.results import Reason, answer_of
from tollens.tasks.explain.results import (
    FAILED_LITERAL,
    LEVELS,
    PROPAGATION,
    SEARCH,
    Hints,
    HintStep,
    Puzzle,
)

WIDTH = 100
HOW = {PROPAGATION: "", FAILED_LITERAL: "  (suppose not, and the rules clash)", SEARCH: "  (by trying cases)"}
MOST_NAMED = 12


def step_blocks(step: HintStep, number: int | None, file: str | None = None) -> Iterator[Block]:
    """A numbered step only names its rules. A hint on its own quotes them."""
    head, indent = ("", "  ") if number is None else (f"{number:3}. ", "     ")
    yield Headline(_wrapped(head, [fact.text for fact in step.facts], ","), True, HOW[step.level])
    if number is None:
        yield reason_table(step.rules, file)
    elif step.rules:
        yield _wrapped(f"{indent}by ", _named(step.rules), ";")
    if step.known:
        yield _wrapped(f"{indent}given ", [fact.text for fact in step.known], ",")
    if step.chain:
        supposition, *links, clash = step.chain
        yield _wrapped(f"{indent}suppose ", supposition.follows, ",")
        for link in links:
            head = _wrapped(f"{indent}  then ", link.follows, ",")
            yield _wrapped(f"{head}, by ", _named(link.rules), ";", len(indent) + 4) if link.rules else head
        if clash.rules:
            yield _wrapped(f"{indent}  which breaks ", _named(clash.rules), ";")
        else:
            yield f"{indent}  which clashes with what holds anyway"


def _named(rules: Sequence[Reason]) -> list[str]:
    return list(dict.fromkeys(map(briefly, rules)))


def outcome_blocks(result: Hints) -> Iterator[Block]:
    """What follows the last step."""
    if result.status != "sat":
        yield Headline(HEADLINES.get(result.status, STOPPED), answer_of(result))
        return
    if (unveiling := result._unveiling) and not result._numbered and result.steps:
        yield Figures([Figure(unveiling.at(1))])
        if any(picture[0].name != "bars" for picture in unveiling.pictures):
            yield ByMedium("[ ] marks the deduction, and < > what it rests on", [])
    elif unveiling and result.open:
        yield Figures([Figure(unveiling.at(len(result.steps), marked=False))])
    if result.open is None:
        return
    if result.steps:
        yield ""
        yield from map(Values, result.solutions)
        used = Counter(step.level for step in result.steps)
        tally = ", ".join([f"{used[level]} by {level}" for level in LEVELS if used[level]])
        steps = plural(len(result.steps), "step") + f": {tally}" * (len(used) > 1)
        yield Headline(f"grade: {result.grade}", True, f" ({steps})")
    elif not result.open:
        note = "nothing to deduce: every value is given"
        yield ByMedium(note, [note, *map(Values, result.solutions)])
    if result.open:
        more = [f"and {len(result.open) - MOST_NAMED} more"] * (len(result.open) > MOST_NAMED)
        yield "nothing more follows: there are several solutions"
        yield _wrapped("  open: ", [*result.open[:MOST_NAMED], *more], ",")


def puzzle_block(result: Puzzle) -> Block:
    if not result.data:
        return Headline(puzzle_headline(result), answer_of(result))
    title = Headline(f"a puzzle with {result.clues} clues", answer_of(result))
    clues = Figures([Figure(result._pictures)]) if result._pictures else Values(result.data)
    return ByMedium(data_file(result.data) + puzzle_headline(result), [title, clues])


def puzzle_headline(result: Puzzle) -> str:
    if result.clues is None:
        return "no solution, even with no clue" if result.status == "unsat" else STOPPED
    ending = ", and no clue to spare" if result.minimal else f"; {NOT_MINIMAL}"
    return f"{plural(result.clues, 'clue')}, one solution{ending}"


def data_file(data: Mapping[str, Any]) -> str:
    """JSON, with each row of a grid on its own line."""

    def spelled(value: Any) -> str:
        if value and isinstance(value, list) and all(isinstance(row, list) for row in value):
            return "[\n" + ",\n".join([f"    {json.dumps(row)}" for row in value]) + "\n  ]"
        return json.dumps(value)

    return "{\n" + ",\n".join([f"  {json.dumps(name)}: {spelled(data[name])}" for name in data]) + "\n}\n"


def _wrapped(head: str, items: Sequence[str], separator: str, hanging: int | None = None) -> str:
    """Lines break only between items."""
    lines = (head + printable(items[0])).split("\n")
    for item in map(printable, items[1:]):
        lines[-1] += separator
        if width_of(lines[-1] + item) + 2 > WIDTH:
            lines.append(" " * (hanging or len(head)) + item)
        else:
            lines[-1] += f" {item}"
    return "\n".join(lines)
