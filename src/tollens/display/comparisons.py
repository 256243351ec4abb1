"""What `equiv` found."""

from collections.abc import Iterator, Sequence

from tollens.base.errors import printable
from tollens.display.blocks import Block, ByMedium, Headline, Values
from tollens.display.values import inline
from tollens.display.wording import STOPPED
from tollens.solving.results import answer_of
from tollens.tasks.equiv.result import Comparison


def comparison_blocks(result: Comparison, titles: Sequence[str]) -> Iterator[Block]:
    if result.counterexample is None:
        yield Headline("equivalent" if result else STOPPED, answer_of(result))
        return
    titles = list(map(printable, titles))
    if side := result.solution_of:
        ours, theirs = titles if side == "first" else titles[::-1]
        yield ByMedium(
            Headline("different", False, f": a solution of {ours}, but not of {theirs}"),
            [Headline("different", False), f"this satisfies only the {side}"],
        )
    else:
        yield Headline("different", False, " on this input")
    yield Values(result.counterexample, indent="  ")
    for name, first, second in result.outputs:
        yield f"{printable(name)} is {inline(first)} in {titles[0]}, but {inline(second)} in {titles[1]}"
