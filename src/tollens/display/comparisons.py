"""What `equiv` found."""

from collections.abc import Iterator, Sequence

from tollens.base.errors import printable
from tollens.display.style import verdict
from tollens.display.values import inline, value_lines
from tollens.display.wording import STOPPED
from tollens.solving.results import answer_of
from tollens.tasks.equiv.result import Comparison


def comparison_lines(result: Comparison, titles: Sequence[str]) -> Iterator[str]:
    if result.counterexample is None:
        yield (verdict("equivalent" if result else STOPPED, answer_of(result)))
        return
    if result.solution_of:
        ours, theirs = titles if result.solution_of == "first" else titles[::-1]
        yield (f"{verdict('different', answer_of(result))}: a solution of {ours}, but not of {theirs}")
    else:
        yield (f"{verdict('different', answer_of(result))} on this input")
    yield from value_lines(result.counterexample, indent="  ")
    for name, first, second in result.outputs:
        yield (f"{printable(name)} is {inline(first)} in {titles[0]}, but {inline(second)} in {titles[1]}")
