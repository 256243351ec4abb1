"""What `solve` and `count` found."""

from collections.abc import Iterator

from tollens.display.style import verdict
from tollens.display.values import value_lines
from tollens.display.wording import HEADLINES, STOPPED, findings, plural
from tollens.solving.results import Result, Solution, answer_of


def solve_lines(result: Result, listed: int | None = None) -> Iterator[str]:
    """In a listing, `listed` is the number of solutions that were shown as they were found."""
    solutions, shown = result.solutions, listed or 0
    parts = findings(result)
    if result.differences:
        from tollens.display.marks import starred

        solutions = starred(*solutions)
        parts[-1] += f": they differ in {plural(len(result.differences), 'value')}, marked *"
    numbered = len(solutions) > 1 if solutions else shown > 0
    for solution in solutions:
        shown += 1
        yield from solution_lines(solution, shown if numbered else None)
    if listed is not None:
        parts.append(plural(shown, "solution") + (" so far" if result.count is None else ", and no more"))
    if result.status == "unknown":
        parts.append(STOPPED)
    if headline := HEADLINES["unsat"] if result.status == "unsat" else "; ".join(parts):
        yield "\n" * numbered + verdict(headline, answer_of(result))


def solution_lines(solution: Solution, number: int | None) -> list[str]:
    if number is None:
        return value_lines(solution) or [HEADLINES["sat"]]
    return ["\n" * (number > 1) + f"solution {number}", *value_lines(solution)]


def count_lines(result: Result) -> Iterator[str]:
    if result.count is not None:
        yield str(result.count)
    else:
        so_far = f" after {result.bound} solutions" if result.bound else ""
        yield verdict(f"unknown: the count was stopped{so_far}", None)
