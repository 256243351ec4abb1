"""What `solve` and `count` found."""

from collections.abc import Iterator

from tollens.display.blocks import Block, Headline, Values, has_pictures
from tollens.display.values import inline
from tollens.display.wording import HEADLINES, STOPPED, plural
from tollens.solving.results import Result, Solution, answer_of


def solve_blocks(result: Result, listed: int | None = None, file: str | None = None) -> Iterator[Block]:
    """In a listing, `listed` is the number of solutions that were shown as they were found."""
    solutions, shown = result.solutions, listed or 0
    parts = []
    if result.objective is not None:
        best, bound = inline(result.objective), inline(result.bound)
        if result.bound is not None:
            parts.append(f"best so far: {best}, bound {bound}")
        else:
            parts.append(f"best so far: {best}" if result._bound_is_withheld else f"optimal: {best}")
    if result.unique is not None:
        parts.append("unique" if result.unique else "not unique")
    if result.differences:
        from tollens.display.marks import starred

        solutions = starred(*solutions)
        parts[-1] += f": they differ in {plural(len(result.differences), 'value')}, marked *"
    numbered = len(solutions) > (listed is None) if solutions else shown > 0
    if result.differences and has_pictures(result.solutions[0]):
        from tollens.display.figures import rival_blocks

        yield from rival_blocks(result.solutions, solutions)
        solutions = []
    for solution in solutions:
        shown += 1
        yield from solution_blocks(solution, shown if numbered else None)
    if result.broken is not None and not numbered:
        from tollens.display.reasons import broken_blocks

        yield from broken_blocks(result.broken, file)
    if listed is not None:
        parts.append(plural(shown, "solution") + (" so far" if result.count is None else ", and no more"))
    if result.status == "unknown":
        parts.append(STOPPED)
    if headline := HEADLINES["unsat"] if result.status == "unsat" else "; ".join(parts):
        yield from [""] * numbered
        yield Headline(headline, answer_of(result))


def solution_blocks(solution: Solution, number: int | None) -> list[Block]:
    if number is None:
        return [Values(solution) if solution or has_pictures(solution) else HEADLINES["sat"]]
    return [*[""] * (number > 1), Values(solution, title=f"solution {number}")]


def sample_blocks(result: Result, drawn: int, quick: bool) -> Iterator[Block]:
    """What follows random solutions that were shown as they were drawn."""
    if result.status == "unsat":
        yield Headline(HEADLINES["unsat"], False)
        return
    parts = [f"optimal: {inline(result.objective)}"] * (result.objective is not None)
    parts.append(plural(drawn, "solution") + (" drawn, not uniformly" if quick else " drawn"))
    yield from [""] * (drawn > 0)
    yield Headline("; ".join(parts + [STOPPED] * (result.status == "unknown")), answer_of(result))


def count_blocks(result: Result) -> Iterator[Block]:
    if result.count is not None:
        yield str(result.count)
    else:
        so_far = f" after {result.bound} solutions" if result.bound else ""
        yield Headline(f"unknown: the count was stopped{so_far}", None)
