"""The algorithms by name, and the one choice that some of them offer."""

import time
from collections.abc import Callable
from typing import NamedTuple

from tollens.base.errors import InternalError, TollensError
from tollens.textbook.algebra import Clauses, ClauseSet, PartialAssignment
from tollens.textbook.branching import RULES
from tollens.textbook.brute_force import brute_force
from tollens.textbook.cdcl import CUTS, cdcl
from tollens.textbook.lookahead import lookahead
from tollens.textbook.resolution import davis_putnam
from tollens.textbook.run import Run
from tollens.textbook.splitting import ak, backtrack, dpll
from tollens.textbook.walksat import walksat

# Each gives literals that satisfy every clause, or None if there are none.
ALGORITHMS: dict[str, Callable[..., list[int] | None]] = {
    "brute-force": brute_force,
    "resolution": davis_putnam,
    "backtrack": backtrack,
    "ak": ak,
    "dpll": dpll,
    "lookahead": lookahead,
    "textbook-cdcl": cdcl,
    "walksat": walksat,
}
SEARCHES = ("backtrack", "ak", "dpll", "lookahead", "textbook-cdcl")  # those whose steps can be watched
OWNERS = {"branch": "dpll", "level": "ak", "learn": "textbook-cdcl"}


class Method(NamedTuple):
    algorithm: str
    branch: str | None = None
    level: int | None = None
    learn: str | None = None

    @property
    def choices(self) -> dict[str, str | int]:
        return {name: getattr(self, name) for name in OWNERS if getattr(self, name) is not None}

    def checked(self) -> "Method":
        for noun, name, names in (
            ("algorithm", self.algorithm, list(ALGORITHMS)),
            ("branching rule", self.branch, list(RULES)),
            ("way to learn", self.learn, list(CUTS)),
        ):
            if name not in names and (name is not None or noun == "algorithm"):
                raise TollensError(f"there is no {noun} {name!r}", hint=f"one of: {', '.join(names)}")
        if self.level is not None and not (isinstance(self.level, int) and self.level >= 0):
            raise TollensError(f"a level is an integer, 0 or more, not {self.level!r}")
        for choice in self.choices:
            if OWNERS[choice] != self.algorithm:
                raise TollensError(f"'{choice}' is a choice of {OWNERS[choice]}, not of {self.algorithm}")
        return self

    def apply(self, clauses: Clauses, run: Run) -> list[int] | None:
        return ALGORITHMS[self.algorithm](clauses, run, **self.choices)

    def __str__(self) -> str:
        return " ".join([self.algorithm, *(f"--{name} {value}" for name, value in self.choices.items())])


def solve(
    F: Clauses,
    algorithm: str = "dpll",
    *,
    branch: str | None = None,
    level: int | None = None,
    learn: str | None = None,
    seed: int = 0,
    timeout: float | None = None,
) -> PartialAssignment | None:
    """An assignment that satisfies F, or None. Raises `TimeoutError` if time runs out or walksat gives up."""
    F, method, started = ClauseSet(F), Method(algorithm, branch, level, learn).checked(), time.monotonic()

    def tick() -> None:
        if timeout is not None and time.monotonic() - started >= timeout:
            raise TimeoutError(f"{algorithm} found no answer within {timeout} seconds")

    literals = method.apply(F.as_lists(), Run(seed, tick))
    if literals is None:
        return None
    phi = PartialAssignment(literals)
    if not phi.satisfies(F):
        raise InternalError(f"the answer of {method} leaves a clause unsatisfied")
    return phi
