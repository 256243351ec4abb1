"""The words that all results share, in a terminal and in a notebook."""

from collections.abc import Callable

from tollens.solving.results import Result

STOPPED = "unknown: the search was stopped"
NOT_MINIMAL = "the search was stopped, so this may not be minimal"
HEADLINES = {"sat": "satisfiable", "unsat": "no solution", "unknown": STOPPED}


def findings(result: Result, spell: Callable[[object], str] = str) -> list[str]:
    """The parts of a headline that tell how good a solution is, and whether it is the only one."""
    parts = []
    if result.objective is not None:
        best, bound = spell(result.objective), spell(result.bound)
        parts.append(f"optimal: {best}" if result.bound is None else f"best so far: {best}, bound {bound}")
    if result.unique is not None:
        parts.append("unique" if result.unique else "not unique")
    return parts


def plural(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"
