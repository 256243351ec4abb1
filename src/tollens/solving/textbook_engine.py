"""A textbook algorithm in the engine's place, so that its answers are decoded and checked like any other."""

import time
from array import array
from collections.abc import Iterable, Mapping, Sequence

from tollens.cnf.formula import Cnf
from tollens.solving.protocols import Progress
from tollens.textbook.algorithms import Method
from tollens.textbook.run import GaveUp, Run


class TextbookEngine:
    """Each call of `solve` starts afresh."""

    lead = None

    def __init__(self, method: Method, seed: int) -> None:
        self._method = method
        self._run = Run(seed)
        self._clauses: list[list[int]] = []
        self._true: set[int] = set()
        self._assumed: list[int] = []

    def add_clause(self, literals: Iterable[int]) -> None:
        self._clauses.append(list(literals))

    def add_clauses(self, flat: "array[int]", start: int = 0) -> None:
        literals = flat[start:]
        self._clauses += Cnf(literals, 0, literals.count(0))

    def freeze(self, literals: Iterable[int]) -> None:
        """No variable is eliminated for longer than one call."""

    def prefer(self, literals: Iterable[int]) -> None:
        """Only advice: each algorithm keeps to its own rule for branching."""

    def solve(
        self,
        assumptions: Iterable[int] = (),
        *,
        timeout: float | None = None,
        conflicts: int | None = None,
        progress: Progress = None,
    ) -> bool | None:
        counts, started = self._run.counts, time.monotonic()
        before = counts["conflicts"]

        def tick() -> None:
            if timeout is not None and time.monotonic() - started >= timeout:
                raise TimeoutError
            if conflicts is not None and counts["conflicts"] - before > conflicts:
                raise GaveUp
            if progress:
                progress(counts)

        self._run.tick, self._assumed = tick, list(assumptions)
        try:
            found = self._method.apply([*self._clauses, *([x] for x in self._assumed)], self._run)
        except TimeoutError:
            return None
        self._true = set(found or ())
        return found is not None

    def value(self, literal: int) -> bool:
        return (abs(literal) in self._true) == (literal > 0)

    def core(self) -> list[int]:
        return self._assumed

    def model(self, variables: int) -> bytes:
        return as_assignment(self._true, variables)

    @property
    def highest_variable(self) -> int:
        return max((abs(x) for clause in self._clauses for x in clause), default=0)

    def statistics(self) -> Mapping[str, int]:
        return dict(self._run.counts)

    def enumerate(self, projection: Sequence[int]) -> "_Enumeration":
        return _Enumeration(self, projection)


class _Enumeration:
    """After each solution, a clause forbids it."""

    def __init__(self, engine: TextbookEngine, projection: Sequence[int]) -> None:
        self._engine = engine
        self._projection = projection
        self.found = 0

    def next(self, timeout: float | None, progress: Progress) -> bool | None:
        engine = self._engine
        if answer := engine.solve(timeout=timeout, progress=progress):
            self.found += 1
            engine.add_clause(-v if engine.value(v) else v for v in self._projection)
        return answer


def as_assignment(literals: Iterable[int], variables: int) -> bytes:
    """Variables that the literals leave open are false."""
    values = bytearray(variables + 1)
    for x in literals:
        if 0 < x <= variables:
            values[x] = 1
    return bytes(values)
