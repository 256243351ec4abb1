"""Any result as plain text."""

from collections.abc import Iterator

import click

from tollens.display.claims import claim_lines
from tollens.display.comparisons import comparison_lines
from tollens.display.explanations import explanation_lines
from tollens.display.forced import forced_lines
from tollens.display.puzzles import data_file, outcome_lines, puzzle_headline, step_lines
from tollens.display.solutions import solve_lines
from tollens.solving.results import Result
from tollens.tasks.equiv.compare import ORDINALS
from tollens.tasks.equiv.result import Comparison
from tollens.tasks.explain.results import Explanation, Forced, Hints, Puzzle


def as_text(result: Result) -> str:
    """What its command prints, but for what only a command line knows, such as the names of files."""
    return click.unstyle("\n".join([*_lines(result), *(f"certified: {each}" for each in result.certified)]))


def _lines(result: Result) -> Iterator[str]:
    match result:
        case Comparison():
            yield from comparison_lines(result, ORDINALS)
        case Explanation():
            yield from explanation_lines(result)
        case Forced():
            yield from forced_lines(result)
        case Hints():
            for number, step in enumerate(result.steps, 1):
                yield from step_lines(step, number if result.grade or len(result.steps) > 1 else None)
            yield from outcome_lines(result)
        case Puzzle():
            yield (data_file(result.data) if result.data else "") + puzzle_headline(result)
        case _:
            yield from claim_lines(result) if result.claims else solve_lines(result)
