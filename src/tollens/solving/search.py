"""One question put to the engine: its settings, its clock, and the result so far."""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from tollens.base.deep import deeply
from tollens.engine.engine import Engine
from tollens.solving.protocols import CubeAndConquer, Solver
from tollens.solving.results import Result

if TYPE_CHECKING:
    from tollens.check.evaluator import Judgement
    from tollens.textbook.algorithms import Method

T = TypeVar("T")

REPORTED = ("conflicts", "decisions", "propagations", "restarts")


class Settings(NamedTuple):
    timeout: float | None = None
    seed: int = 0
    options: Mapping[str, int] | None = None  # of the engine
    certify: bool = False
    proof_folder: str | None = None  # where certified CNFs and their proofs are kept
    progress: Callable[[Mapping[str, Any]], None] | None = None
    absorb_interrupt: bool = False  # whether Ctrl-C ends the search as a time-out does
    algorithm: "Method | None" = None  # a textbook one, in the engine's place
    threads: int = 1
    cluster: str | None = None  # "local", "local:N" or the address of a Dask scheduler
    journal: str | None = None  # the file of the cubes that the cluster has finished

    def same_engine(self, other: "Settings") -> bool:
        return all(
            getattr(self, name) == getattr(other, name)
            for name in ("seed", "options", "algorithm", "threads")
        )


class Search:
    """Whatever runs out of time raises `TimeoutError`, which `running` turns into the result so far."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.result = Result()
        self.effort: Counter[str] = Counter()
        self.conquest: CubeAndConquer | None = None  # while a cluster is at hand
        self.incumbent: Judgement | None = None  # of the optimiser's best solution so far
        self._started = time.monotonic()

    def time_left(self) -> float | None:
        if self.settings.timeout is None:
            return None
        left = self.settings.timeout - (time.monotonic() - self._started)
        if left <= 0:
            raise TimeoutError
        return left

    @contextmanager
    def running(self) -> Iterator[Result]:
        try:
            yield self.result
        except (TimeoutError, KeyboardInterrupt) as stop:
            if isinstance(stop, KeyboardInterrupt) and not self.settings.absorb_interrupt:
                raise
            self.result.status = "unknown"
            if self.settings.certify:  # a bound is a "no", and no proof of it has been checked
                self.result.bound, self.result._bound_is_withheld = None, self.result.bound is not None
        self.result.stats |= {name: self.effort[name] for name in REPORTED}
        if self.effort["lemmas"]:
            self.result.stats["lemmas"] = self.effort["lemmas"]
        self.result.stats["seconds"] = round(time.monotonic() - self._started, 3)

    def deeply(self, work: Callable[[], T]) -> T:
        return deeply(work, self.time_left())

    def new_engine(self, tuning: Mapping[str, int] | None = None, *, one_thread: bool = False) -> Solver:
        """What the settings ask for. `tuning` holds options that suit the formula; the user's own win."""
        if self.settings.threads > 1 and not one_thread:
            from tollens.engine.parallel.portfolio import Portfolio

            return Portfolio(self.settings.threads, self.settings.seed, self._options(tuning))
        if self.settings.algorithm:
            from tollens.solving.textbook_engine import TextbookEngine

            return TextbookEngine(self.settings.algorithm, self.settings.seed)
        return self.plain_engine(tuning)

    def plain_engine(self, tuning: Mapping[str, int] | None = None, variant: int = 0) -> Engine:
        """The engine itself, for work that no stand-in does, such as counting and propagating."""
        return Engine(self.settings.seed + variant, self._options(tuning))

    def _options(self, tuning: Mapping[str, int] | None) -> dict[str, int]:
        return {**(tuning or {}), **(self.settings.options or {})}

    def report(self, **figures: Any) -> None:
        if self.settings.progress:
            self.settings.progress(figures)

    @contextmanager
    def metering(self, engine: Solver) -> Iterator[None]:
        """Add what an engine does meanwhile to the effort."""
        before = engine.statistics()
        try:
            yield
        finally:
            after = engine.statistics()
            self.effort.update({name: after[name] - before[name] for name in REPORTED})
            self.effort["lemmas"] += after.get("explained", 0) - before.get("explained", 0)

    def solve(self, engine: Solver, assumptions: Any = (), conflicts: int | None = None) -> bool | None:
        """None only if the conflicts ran out, or the engine has stalled."""
        with self.metering(engine):
            answer: bool | None = engine.solve(
                assumptions, timeout=self.time_left(), conflicts=conflicts, progress=self.settings.progress
            )
        if answer is None and conflicts is None and not (engine.lead and engine.lead.stalled):
            raise TimeoutError
        return answer
