"""A textbook search, step by step, and the effort of several side by side."""

from collections.abc import Iterator

from tollens.base.errors import printable
from tollens.display.columns import padded, width_of
from tollens.display.style import spelt, styled, verdict
from tollens.display.values import value_lines
from tollens.display.wording import HEADLINES, plural
from tollens.solving.results import ANSWERS, Result, answer_of
from tollens.textbook.story import Story

FIGURES = ("decisions", "conflicts", "propagations")
NO_SEARCH = ("brute-force", "resolution", "walksat")
COLOURS = {"decide": "blue", "flip": "blue", "conflict": "red", "learn": "magenta"}
COLOURS |= {"backjump": "yellow", "backtrack": "yellow"}
MOST_CLAUSES_LISTED = 60
DEEPEST_INDENT = 12
WIDEST_ACTION = 44


def story_lines(story: Story) -> Iterator[str]:
    if 0 < len(story.clauses) <= MOST_CLAUSES_LISTED:
        yield (styled("clause", bold=True))
        for number, clause in enumerate(story.clauses, 1):
            yield (f"{number:6}  {printable(story.spell(clause))}")
        yield ""
    rows = []
    for step, (verb, subject, why) in zip(story.steps, story.lines(), strict=True):
        style = {"fg": COLOURS[verb], "bold": True} if verb in COLOURS else {}
        indent = min(step.level - (verb in ("decide", "flip")), DEEPEST_INDENT)
        action = f"{styled('│ ' * indent, dim=True)}{styled(verb, **style)} {printable(subject)}"
        rows.append((step.level, spelt(action), printable(why)))
    width = max((w for _, action, _ in rows if (w := width_of(action)) <= WIDEST_ACTION), default=0)
    if rows:
        yield (styled(" level", bold=True))
        for level, action, why in rows:
            yield (f"{level:6}  {padded(action, width)}  {styled(why, dim=True)}")
        yield ""


def ending_lines(result: Result) -> Iterator[str]:
    effort = ", ".join(plural(int(result.stats[f"{noun}s"]), noun) for noun in ("decision", "conflict"))
    yield (f"{verdict(HEADLINES[result.status], answer_of(result))} ({effort})")
    for solution in result.solutions:
        yield from value_lines(solution)


def effort_lines(name: str, result: Result, width: int, first: bool) -> Iterator[str]:
    if first:
        header = f"{'algorithm':{width}}  answer " + "".join(f"{key:>14}" for key in FIGURES) + "   seconds"
        yield (styled(header, bold=True))
        yield (styled("─" * len(header), dim=True))
    figures = "".join(f"{'-':>14}" if name in NO_SEARCH else f"{result.stats[key]:14,}" for key in FIGURES)
    answer = verdict(f"{result.status:7}", ANSWERS[result.status])
    yield (f"{name:{width}}  {answer}{figures}{result.stats['seconds']:10.3f}")
