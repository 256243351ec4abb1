"""What a kind of reasoning is asked for, and what it has to go on."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from tollens.cnf.formula import Cnf
from tollens.engine.reasoners.reasoner import Reasoner

if TYPE_CHECKING:
    from tollens.compile.lowering import Lowering

T = TypeVar("T")


class Formula(Protocol):
    @property
    def cnf(self) -> Cnf: ...

    @property
    def lowering(self) -> Lowering | None:
        """The model behind the clauses, if there is one."""

    def compiling(self, work: Callable[[], T]) -> T:
        """Do work that may add gates or clauses."""


class Stall(NamedTuple):
    """A search that is taking long."""

    assumptions: Sequence[int]
    implied: Collection[int]  # all that unit propagation makes of them
    budget: float  # the ticks that looking for structure may take; a tick is about 10 ns
    options: Mapping[str, int]


class Seat(NamedTuple):
    """A reasoner, and its checker, which is given the refuted CNF, the lemmas and the evidence."""

    reasoner: Reasoner
    subject: str  # as in "12 lemmas on sums"
    confirm: Callable[[Cnf, Cnf, Any], None] | None = None  # raises `Rejection`
    premise: str = ""  # what the check takes from the compiler


class Technique(Protocol):
    def study(self, stall: Stall) -> bool:
        """Find what it can reason about, which may add clauses that define literals.

        False if the budget was short.
        """

    def seats(self, options: Mapping[str, int], before: Sequence[Seat]) -> list[Seat]:
        """Reasoners for all that it has found.

        `before` are those that it last gave the same engine, if any.
        """
