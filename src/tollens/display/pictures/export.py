"""All the pictures of a result as one SVG document."""

from tollens.base import drawing
from tollens.display.blocks import Figure
from tollens.display.figures import figures_in
from tollens.display.pictures.svg import figures_svg
from tollens.display.results import result_blocks
from tollens.solving.results import Result


def as_svg(result: Result, unsolved: bool = False) -> str | None:
    """None if it has none."""
    figures = list(figures_in(result_blocks(result)))
    if unsolved:
        figures = [Figure(drawing.unsolved(figure.pictures)) for figure in figures[:1]]
    return figures_svg(figures) if figures else None
