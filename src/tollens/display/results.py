"""Any result as its command describes it."""

from collections.abc import Iterator

from tollens.display.blocks import Block
from tollens.display.claims import claim_blocks
from tollens.display.comparisons import comparison_blocks, simplified_blocks
from tollens.display.explanations import assumptions_headline, explanation_blocks
from tollens.display.forced import forced_blocks
from tollens.display.puzzles import outcome_blocks, puzzle_block, step_blocks
from tollens.display.reasons import reason_table
from tollens.display.solutions import solve_blocks
from tollens.solving.results import Result
from tollens.tasks.equiv.compare import ORDINALS
from tollens.tasks.equiv.result import Comparison
from tollens.tasks.explain.results import Explanation, Forced, Hints, Puzzle
from tollens.tasks.simplify.result import Simplified


def result_blocks(result: Result) -> Iterator[Block]:
    file = result._file
    match result:
        case Comparison():
            yield from comparison_blocks(result, result._titles or ORDINALS)
        case Simplified():
            yield from simplified_blocks(result)
        case Explanation():
            yield from explanation_blocks(result, file, result._why)
        case Result(conflict=[_, *_] as assumptions):
            yield assumptions_headline(assumptions)
            yield reason_table(assumptions, file)
        case Forced():
            yield from forced_blocks(result)
        case Hints():
            for number, step in enumerate(result.steps, 1):
                yield from step_blocks(step, number if result._numbered else None, file)
            yield from outcome_blocks(result)
        case Puzzle():
            yield puzzle_block(result)
        case _ if result.claims:
            yield from claim_blocks(result, file, result._layout)
        case _ if isinstance(found := result._diagnose and result._diagnose(), Explanation):
            yield from explanation_blocks(found, file)
        case _:
            yield from solve_blocks(result, file=file)
    yield from (f"certified: {statement}" for statement in result.certified)
