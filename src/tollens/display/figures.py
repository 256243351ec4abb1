"""Where pictures stand among the blocks of a result."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from tollens.base.drawing import Drawn, contrasted
from tollens.display.blocks import Block, ByMedium, Figure, Figures, Values


def drawn_blocks(block: Values) -> list[Block]:
    """For a solution with pictures: those, and then what `show` names."""
    drawn = block.named
    assert isinstance(drawn, Drawn)
    listed = [Values(dict(drawn), block.indent)] * (drawn.has_show or block.is_evidence)
    return [Figures([Figure(drawn.pictures, block.title)], block.indent), *listed]


def rival_blocks(rivals: Sequence[Any], starred: Sequence[Mapping[str, Any]]) -> list[Block]:
    """Two solutions side by side. If they look alike, only their values can tell them apart."""
    first, second = (rival.pictures for rival in rivals)
    figures = [
        Figure(contrasted(first, second), "solution 1"),
        Figure(contrasted(second, first), "solution 2"),
    ]
    blocks: list[Block] = [Figures(figures)]
    if rivals[0].has_show or first == second:
        for figure, values in zip(figures, starred, strict=True):
            blocks += ["", Values(values, title=figure.caption)]
    return blocks


def trace_figures(trace: Sequence[Any], actions: Sequence[str | None] | None) -> Figures:
    """Each state is titled with the action that led to it."""
    causes = [None, *(actions or [None] * len(trace))]
    captions = [f"step {at}" + f": {cause}" * bool(cause) for at, cause in enumerate(causes)]
    return Figures([Figure(state.pictures, text) for state, text in zip(trace, captions, strict=False)], "  ")


def figures_in(blocks: Iterable[Block]) -> Iterator[Figure]:
    for block in blocks:
        match block:
            case Figures(figures):
                yield from figures
            case Values(Drawn()):
                yield from figures_in(drawn_blocks(block))
            case ByMedium(notebook=inner):
                yield from figures_in(inner)
