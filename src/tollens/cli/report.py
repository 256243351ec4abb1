"""A task's result on the two streams, and its exit code."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

from tollens.base.errors import printable
from tollens.cli.options.inputs import Given
from tollens.cli.output import EXIT_CODES, print_json, print_notices
from tollens.display.blocks import Block
from tollens.display.text import show
from tollens.solving.results import Result, answer_of

COMMON_KEYS = list(vars(Result()))


def report(
    result: Result, given: Given, blocks: Iterable[Block] = (), more_fields: Mapping[str, Any] | None = None
) -> int:
    """Print the blocks or, with `--json`, the result's fields. Gives the exit code."""
    if given.as_json:
        fields = {key: value if (value := getattr(result, key)) != [] else None for key in COMMON_KEYS}
        del fields["warnings"]  # they come last
        fields |= {"claims": _as_json(fields["claims"]), "stats": result.stats if given.stats else None}
        fields["broken"] = _as_json(result.broken)
        print_json({**fields, **(more_fields or {})}, result.warnings)
    elif given.svg != "-":
        show([*blocks, *(f"certified: {statement}" for statement in result.certified)])
    sys.stdout.flush()
    print_notices(result.warnings)
    if given.stats and not given.as_json:
        figures = "  ".join(f"{name} {value:,}" for name, value in result.stats.items())
        print(printable(figures), file=sys.stderr)
    return EXIT_CODES[answer_of(result)]


def own_fields(result: Result) -> dict[str, Any]:
    """The keys that a kind of result has beyond those of every result."""
    return {
        key: _as_json(value)
        for key, value in vars(result).items()
        if key not in COMMON_KEYS and key[0] != "_"
    }


def _as_json(value: Any) -> Any:
    """Named tuples become objects, without the fields that do not apply."""
    if isinstance(value, tuple):
        fields = value._asdict().items()  # type: ignore[attr-defined]
        return {key: _as_json(item) for key, item in fields if item is not None or key in ("label", "value")}
    return [_as_json(item) for item in value] if isinstance(value, list) else value
