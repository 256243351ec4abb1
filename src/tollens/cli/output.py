"""Exit codes, and the two streams: results go to standard output, everything else to standard error."""

import sys
from collections.abc import Iterable, Mapping

from tollens.base.errors import Notice, TollensError

YES = 0
NO = 1
BAD_INPUT = 2
UNKNOWN = 3
FAULT = 70
CLOSED_PIPE = 141  # what a shell reports for a program that SIGPIPE has ended
EXIT_CODES = {True: YES, False: NO, None: UNKNOWN}  # of an answer


def print_json(result: Mapping[str, object], notices: Iterable[Notice] = ()) -> None:
    """The one object of `--json`, with the notices as its `warnings`. Keys set to None are left out."""
    import json

    whole = {**result, "warnings": [describe(notice) for notice in notices] or result.get("warnings")}
    print(json.dumps({key: value for key, value in whole.items() if value is not None}))


def describe(problem: Notice | TollensError) -> dict[str, object]:
    fields: dict[str, object] = {"message": problem.message}
    if span := problem.span:
        fields |= {"file": span.source.name, "line": span.line, "column": span.column}
    if problem.hint:
        fields["hint"] = problem.hint
    return fields


def print_notices(notices: Iterable[Notice]) -> None:
    for notice in notices:
        print(notice, file=sys.stderr)
