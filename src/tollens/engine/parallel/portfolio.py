"""Differently configured engines on one formula, a thread each, sharing lemmas. The first answer wins."""

from array import array
from collections.abc import Iterable, Mapping
from threading import Lock, Thread

from tollens.base.errors import TollensError
from tollens.engine.engine import Engine, Enumeration, Progress, checked_literals
from tollens.engine.options import MOST_THREADS
from tollens.engine.parallel.hub import Hub

# The first two keep to a mode each: together they do at once what a lone engine does by turns.
TEMPERS: list[dict[str, int]] = [
    {"stable": 0},
    {"stable": 2, "phase": 0},
    {},
    {"phase": 0, "mode_interval": 1500},
    {"chrono": 0, "reduce_interval": 1200},
    {"stable": 0, "phase": 0, "restart_margin": 25},
    {"stable": 2, "decay": 20, "walk_effort": 20},
    {"vivify_effort": 50, "sweep_effort": 20},
]
OF_THE_FORMULA = ("variables", "active", "fixed", "clauses", "added", "solves")


class Portfolio:
    """Has the interface of `Engine`, but gives no proofs, and its choice among solutions does not repeat.

    The first engine works in the caller's thread, and so sees Ctrl-C. Limits hold for each engine.
    """

    def __init__(self, threads: int, seed: int = 0, options: Mapping[str, int] | None = None) -> None:
        if not isinstance(threads, int) or not 1 <= threads <= MOST_THREADS:
            raise TollensError(f"the number of threads must be from 1 to {MOST_THREADS}, not {threads!r}")
        hub = Hub(threads)
        self._engines = [
            Engine(seed + i, {**TEMPERS[i % len(TEMPERS)], **(options or {})}) for i in range(threads)
        ]
        for place, engine in enumerate(self._engines):
            engine.join(hub, place)
        self._first = self._winner = self._engines[0]
        self._backlog = array("i")  # clauses that the other engines will load, each in its own thread
        self._loaded = [0] * threads  # how much of it each has had
        self._searching = Lock()

    def add_clause(self, literals: Iterable[int]) -> None:
        self.add_clauses(checked_literals(literals) + array("i", [0]))

    def add_clauses(self, flat: "array[int]", start: int = 0, stop: int | None = None) -> None:
        self._require_idle()
        self._first.add_clauses(flat, start, stop)
        self._backlog.frombytes(memoryview(flat)[start:stop].cast("B"))

    def solve(
        self,
        assumptions: Iterable[int] = (),
        *,
        timeout: float | None = None,
        conflicts: int | None = None,
        progress: Progress | None = None,
    ) -> bool | None:
        assumed = checked_literals(assumptions)
        report = None if progress is None else lambda _: progress(self.statistics())
        answers: list[tuple[Engine, bool]] = []
        errors: list[Exception] = []

        def search(engine: Engine, report: Progress | None) -> None:
            answer = engine.solve(assumed, timeout=timeout, conflicts=conflicts, progress=report)
            if answer is not None:
                answers.append((engine, answer))
                self._stop_all()

        def assist(place: int) -> None:
            try:
                self._engines[place].add_clauses(self._backlog, self._loaded[place])
                self._loaded[place] = len(self._backlog)
                search(self._engines[place], None)
            except Exception as error:
                errors.append(error)
                self._stop_all()

        self._require_idle()
        threads = [
            Thread(target=assist, args=(place,), daemon=True) for place in range(1, len(self._engines))
        ]
        with self._searching:
            self._winner = self._first
            try:
                _start(threads)
                search(self._first, report)
            finally:
                self._wait_for(threads)
            if errors:
                raise errors[0]
            self._backlog, self._loaded = array("i"), [0] * len(self._engines)
            self._winner, answer = answers[0] if answers else (self._first, None)
        return answer

    def interrupt(self) -> None:
        self._first.interrupt()

    def clear_interrupt(self) -> None:
        self._first.clear_interrupt()

    def model(self, variables: int) -> bytes:
        return self._winner.model(variables)

    def value(self, literal: int) -> bool:
        return bool(self._winner.value(literal))

    def core(self) -> list[int]:
        return self._winner.core()

    def freeze(self, literals: Iterable[int]) -> None:
        given = checked_literals(literals)
        for engine in self._engines:
            engine.freeze(given)

    def prefer(self, literals: Iterable[int]) -> None:
        given = checked_literals(literals)
        for engine in self._engines:
            engine.prefer(given)

    def fixed(self, literal: int) -> bool | None:
        known = self._first.fixed(literal)
        return self._winner.fixed(literal) if known is None else known

    def propagate(self, assumptions: Iterable[int] = ()) -> list[int] | None:
        self._winner = self._first
        return self._first.propagate(assumptions)

    def consequences(self, assumptions: Iterable[int] = ()) -> tuple[bool, list[int]]:
        return self._first.consequences(assumptions)

    def freeze_all(self) -> None:
        """In the engine that gives the `consequences`."""
        self._first.freeze_all()

    def enumerate(self, projection: Iterable[int], assumptions: Iterable[int] = ()) -> Enumeration:
        """On one thread."""
        self._winner = self._first
        return self._first.enumerate(projection, assumptions)

    @property
    def highest_variable(self) -> int:
        return int(self._first.highest_variable)

    @property
    def lead(self) -> Engine:
        """The others have its lemmas, and stop when it stalls."""
        return self._first

    def statistics(self) -> dict[str, int]:
        """The work of all the engines, and the formula as the first one has it."""
        tables = [engine.statistics() for engine in self._engines]
        return {
            name: count if name in OF_THE_FORMULA else sum(table[name] for table in tables)
            for name, count in tables[0].items()
        }

    def _require_idle(self) -> None:
        if self._searching.locked():
            raise TollensError("the solver is busy with another call", hint="give each thread its own solver")

    def _stop_all(self) -> None:
        for engine in self._engines:
            engine.interrupt()

    def _wait_for(self, threads: list[Thread]) -> None:
        self._stop_all()
        for thread in threads:
            if thread.ident is not None:
                thread.join()
        for engine in self._engines:
            engine.clear_interrupt()


def _start(threads: list[Thread]) -> None:
    try:
        for thread in threads:
            thread.start()
    except RuntimeError as error:
        raise TollensError(f"cannot run {len(threads) + 1} threads: {error}", hint="ask for fewer") from None
