"""Any result as its command describes it, but for what only a command line knows, such as names of files."""

from collections.abc import Iterator

from tollens.display.blocks import Block
from tollens.display.claims import claim_blocks
from tollens.display.comparisons import comparison_blocks
from tollens.display.explanations import explanation_blocks
from tollens.display.forced import forced_blocks
from tollens.display.puzzles import outcome_blocks, puzzle_block, step_blocks
from tollens.display.solutions import solve_blocks
from tollens.solving.results import Result
from tollens.tasks.equiv.compare import ORDINALS
from tollens.tasks.equiv.result import Comparison
from tollens.tasks.explain.results import Explanation, Forced, Hints, Puzzle


def result_blocks(result: Result) -> Iterator[Block]:
    match result:
        case Comparison():
            yield from comparison_blocks(result, ORDINALS)
        case Explanation():
            yield from explanation_blocks(result)
        case Forced():
            yield from forced_blocks(result)
        case Hints():
            for number, step in enumerate(result.steps, 1):
                yield from step_blocks(step, number if result.grade or len(result.steps) > 1 else None)
            yield from outcome_blocks(result)
        case Puzzle():
            yield puzzle_block(result)
        case _:
            yield from claim_blocks(result) if result.claims else solve_blocks(result)
    yield from (f"certified: {statement}" for statement in result.certified)
