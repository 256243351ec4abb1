"""The way back from a requirement to its place in the source and the bindings of its loops."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from tollens.base.errors import Span
from tollens.compile.builder import Builder
from tollens.compile.plan.step import Run
from tollens.compile.values import Value, is_constant, spell, to_data


class Placeholder(NamedTuple):
    """A local name in a label."""

    name: str
    slot: int


class Site(NamedTuple):
    """A constraint as it is written. Each turn of the loops around it is one requirement."""

    span: Span
    label: Sequence[str | Placeholder] | None = None
    loop_names: Sequence[str] = ()
    placeholders: int = 0  # their values are kept after those of the loop names
    kind: str = "constraint"  # or "domain", "objective", "claim", "wish"

    @property
    def template(self) -> str | None:
        """The label as it is written, for all its turns at once."""
        parts = [part if isinstance(part, str) else f"{{{part.name}}}" for part in self.label or ()]
        return "".join(parts) or None


class Origin(NamedTuple):
    span: Span
    label: str | None
    bindings: dict[str, object]
    kind: str


class Claim(NamedTuple):
    span: Span
    label: str | None
    text: str
    literal: int
    group: int
    kind: str = "prove"


class Origins:
    """A site's number is the group of its requirements in the circuit."""

    def __init__(self, build: Builder, run: Run) -> None:
        self.sites: list[Site] = []
        self._circuit = build.circuit
        self._run = run
        self._starts = [0]

    def add(self, site: Site) -> int:
        self.sites.append(site)
        return len(self.sites) - 1

    def of(self, requirement: int) -> Origin:
        site = self.sites[self._circuit.group_of(requirement)]
        values = self._run.recall(self._start(requirement), len(site.loop_names) + site.placeholders)
        bound = zip(site.loop_names, values, strict=False)
        bindings = {name: to_data(value) for name, value in bound if is_constant(value)}
        return Origin(site.span, fill(site.label, values[len(site.loop_names) :]), bindings, site.kind)

    def loop_values(self, requirement: int) -> dict[str, Value]:
        """The bindings as they are, whether constant or not."""
        names = self.sites[self._circuit.group_of(requirement)].loop_names
        return dict(zip(names, self._run.recall(self._start(requirement), len(names)), strict=True))

    def _start(self, requirement: int) -> int:
        if requirement >= len(self._starts):
            widths = [len(site.loop_names) + site.placeholders for site in self.sites]
            unseen = range(len(self._starts) - 1, self._circuit.requirements)
            self._starts[-1:] = accumulate(
                (widths[self._circuit.group_of(at)] for at in unseen), initial=self._starts[-1]
            )
        return self._starts[requirement]


def fill(label: Sequence[str | Placeholder] | None, values: Sequence[Value] = ()) -> str | None:
    if label is None:
        return None
    rest = iter(values)
    return "".join(part if isinstance(part, str) else in_label(part.name, next(rest)) for part in label)


def in_label(name: str, value: Value) -> str:
    return spell(value, quote=False, most=None) if is_constant(value) else name
