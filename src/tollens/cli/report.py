"""A task's result on the two streams, and its exit code."""

import os
import sys
from collections.abc import Mapping
from typing import Any

import click

from tollens.base.errors import printable
from tollens.cli.options.inputs import Given
from tollens.cli.output import NO, UNKNOWN, YES, print_json, print_notices
from tollens.solving.results import Result

LONGEST_QUOTE = 100
CLAIM_CODES = {"proved": YES, "reached": YES, "refuted": NO, "unreachable": NO, "unknown": UNKNOWN}
COLOURS = {YES: "green", NO: "red", UNKNOWN: "yellow"}


def exit_code(result: Result) -> int:
    return UNKNOWN if result.status == "unknown" else YES if result else NO


def verdict(text: str, code: int) -> str:
    """A few words, coloured on a terminal by whether they mean yes, no or unknown."""
    coloured = sys.stdout.isatty() and not os.environ.get("NO_COLOR")
    return click.style(text, fg=COLOURS[code], bold=True) if coloured else text


def as_fields(result: Result, given: Given) -> dict[str, Any]:
    claims = [as_json(claim) for claim in result.claims]
    return {
        "status": result.status,
        "solutions": result.solutions or None,
        "count": result.count,
        "unique": result.unique,
        "differences": result.differences,
        "objective": result.objective,
        "bound": result.bound,
        "claims": claims or None,
        "certified": result.certified or None,
        "stats": result.stats if given.stats else None,
    }


def as_json(value: Any) -> Any:
    """Named tuples become objects, without the fields that do not apply."""
    if isinstance(value, tuple):
        fields = value._asdict().items()  # type: ignore[attr-defined]
        return {key: as_json(item) for key, item in fields if item is not None or key in ("label", "value")}
    return [as_json(item) for item in value] if isinstance(value, list) else value


def finish(result: Result, given: Given, more_fields: Mapping[str, Any] | None = None) -> None:
    """All of the JSON or, after the answer has been shown as text, the rest."""
    if given.as_json:
        print_json({**as_fields(result, given), **(more_fields or {})}, result.warnings)
    else:
        for statement in result.certified:
            print(f"certified: {statement}")
    sys.stdout.flush()
    print_notices(result.warnings)
    if given.stats and not given.as_json:
        print(
            printable("  ".join(f"{name} {value:,}" for name, value in result.stats.items())), file=sys.stderr
        )


def shortened(quote: str) -> str:
    """A claim's label or text, fit for one line of a terminal."""
    return printable(quote if len(quote) <= LONGEST_QUOTE else quote[: LONGEST_QUOTE - 1] + "…")


def plural(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
