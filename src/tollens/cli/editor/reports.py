"""What a worker tells the server."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tollens.tasks.editing.fixes import Fix
from tollens.tasks.editing.recovery import Place


class Mark(NamedTuple):
    place: Place
    severity: str  # "error", "warning" or "note"
    message: str
    fixes: Sequence[Fix] = ()
    related: Sequence[tuple[Place, str]] = ()


class Report(NamedTuple):
    marks: Sequence[Mark] = ()
    notes: Sequence[tuple[Place, str]] = ()  # to stand at the ends of lines
    described: Mapping[str, str] = {}  # the global names
    files: Sequence[str] = ()  # the model's own, and those that it includes
