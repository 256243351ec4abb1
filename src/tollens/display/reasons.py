"""Instances of constraints, as a table for people and as objects for `--json`."""

import os
from collections.abc import Sequence
from typing import Any

from tollens.base.errors import display_width, printable
from tollens.cli.options.inputs import Given
from tollens.cli.output import NO
from tollens.cli.report import as_json, plural, verdict
from tollens.display.values import inline
from tollens.solving.results import Reason, Result
from tollens.tasks.explain.results import Explanation

LONGEST_TEXT = 90
NOT_MINIMAL = "the search was stopped, so this may not be minimal"


def show_reasons(
    reasons: Sequence[Reason], given: Given, domains: Sequence[Reason] | None = None, indent: str = "  "
) -> None:
    rows = [(_place(reason, given), reason.label or "", _statement(reason)) for reason in reasons]
    rows += [(_place(domain, given), "", f"the domain of {domain.instance}") for domain in domains or ()]
    rows = [(printable(place), printable(label), printable(text)) for place, label, text in rows]
    widths = [max([display_width(row[at]) for row in rows], default=0) for at in (0, 1)]
    for *heads, text in rows:
        padded = [
            head + " " * (width - display_width(head)) for head, width in zip(heads, widths, strict=True)
        ]
        print(indent + "  ".join([*filter(None, padded), text]))


def show_conflict(result: Explanation, given: Given) -> None:
    conflict = result.conflict or []
    which = "this cannot hold" if len(conflict) == 1 else f"these {len(conflict)} constraints conflict"
    print(f"{verdict('no solution', NO)}: {which}")
    show_reasons(conflict, given, result.domains)
    show_if_stopped(result)


def show_if_stopped(result: Explanation) -> None:
    if result.status == "unknown":
        print("the search was stopped before the domains were examined" if result.minimal else NOT_MINIMAL)


def briefly(reason: Reason) -> str:
    return printable(reason.label or _shortened(reason.instance))


def constraints(reasons: Sequence[Reason]) -> str:
    return plural(len(reasons), "constraint")


def own_fields(result: Result) -> dict[str, Any]:
    """The keys that a kind of result has beyond those of every result."""
    common = vars(Result())
    return {key: as_json(value) for key, value in vars(result).items() if key not in common and key[0] != "_"}


def _place(reason: Reason, given: Given) -> str:
    if reason.file == given.file or reason.file.startswith("<"):
        return f"line {reason.line}"
    return f"{os.path.relpath(reason.file, os.path.dirname(given.file or '') or '.')}:{reason.line}"


def _statement(reason: Reason) -> str:
    """The bindings are written into the text. With no label to name the turn, they also follow it."""
    bindings = ", ".join([f"{name} = {inline(value)}" for name, value in reason.bindings.items()])
    return _shortened(reason.instance) + (
        f"  ({_shortened(bindings)})" if bindings and not reason.label else ""
    )


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else text[: LONGEST_TEXT - 1] + "…"
