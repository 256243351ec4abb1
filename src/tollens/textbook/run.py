"""One run of an algorithm: its random numbers, its counts, and the observer of its steps."""

from collections import Counter
from collections.abc import Callable
from random import Random
from typing import NamedTuple

COUNTS = ("conflicts", "decisions", "propagations", "restarts")


class Event(NamedTuple):
    """Something that a search did, and the decision level that it was at afterwards.

    A literal is made true by "decide", "flip", "propagate", "pure", "failed" and "autarky". The other kinds
    are "conflict", "learn", "backtrack" and "backjump".
    """

    kind: str
    level: int
    literal: int | None = None
    clause: int | None = None  # the reason, the false clause or the learnt one, by its place in the list
    learnt: tuple[int, ...] | None = None
    conflict_side: tuple[int, ...] | None = None  # of the cut: the true literals that were resolved away


class GaveUp(TimeoutError):
    """The run has used up what it was allowed, with no answer."""


class Run:
    """An algorithm calls `tick` often, so whoever supplies it can end the run by raising an exception."""

    def __init__(
        self,
        seed: int = 0,
        tick: Callable[[], object] = lambda: None,
        watch: Callable[[Event], None] | None = None,
    ) -> None:
        self.random = Random(seed)
        self.tick = tick
        self.watch = watch
        self.counts = Counter(dict.fromkeys(COUNTS, 0))
