"""What the methods know about one target. Each builds on what the others have found."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from tollens.circuit.system import Path, System
from tollens.solving.search import Search

Method: TypeAlias = Iterator[int]  # it yields, now and then, the ticks that it has spent since it last did
Check: TypeAlias = Callable[[Search, str, str], None]  # given a certificate's name and the claim's subject


class Proof(NamedTuple):
    """Inductive clauses. They keep the target out, or else a k-induction within them does.

    They are over latches, except that signal correspondence brings in gates.
    """

    clauses: Sequence[Sequence[int]]
    k: int | None = None
    about: tuple[System, int] | None = None  # the system and the target, if the method made its own
    premises: Sequence[Check] = ()  # of what went into folding those


class Findings:
    def __init__(self) -> None:
        self.clear = 0  # no path with this many states, or fewer, ends in the target
        self.path: Path | None = None  # the shortest so far that does
        self.lemmas: Sequence[Sequence[int]] = ()  # inductive clauses that the methods take for granted
        self.proof: Proof | None = None

    @property
    def settled(self) -> bool:
        return self.proof is not None or (self.path is not None and len(self.path) <= self.clear + 1)

    def rule_out(self, states: int) -> None:
        self.clear = max(self.clear, states)

    def offer(self, path: Path) -> None:
        if self.path is None or len(path) < len(self.path):
            self.path = path


class AnyPath(Findings):
    """For a question of a method's own, where a path need not be a shortest one."""

    @property
    def settled(self) -> bool:
        return self.proof is not None or self.path is not None
