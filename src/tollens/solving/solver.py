"""`tollens.Solver`: the engine under the method names that PySAT's users know."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from threading import Lock
from time import monotonic, process_time
from types import TracebackType
from typing import Self

from tollens.base.errors import TollensError
from tollens.cnf.formula import Cnf
from tollens.engine.engine import Engine, checked_literals
from tollens.engine.parallel.portfolio import Portfolio
from tollens.solving import protocols
from tollens.solving.reasoning.side import PlainFormula, SideSearch


class Solver:
    """An incremental SAT solver. A literal is a non-zero integer, as in DIMACS.

    `timeout` is in seconds, for each search. With more `threads`, as many engines race and share what they
    learn. A search releases the GIL, and a solver serves one caller at a time:
    any call but `interrupt` and the statistics raises `TollensError` while another is at work.

    `name` picks a solver in PySAT, and changes nothing here. `use_timer` turns on `time` and `time_accum`.
    """

    def __init__(
        self,
        bootstrap_with: Iterable[Iterable[int]] | None = None,
        *,
        name: str | None = None,
        use_timer: bool = False,
        seed: int = 0,
        timeout: float | None = None,
        threads: int = 1,
    ) -> None:
        if not isinstance(seed, int):
            raise TollensError(f"the seed must be an integer, not {seed!r}")
        if isinstance(bootstrap_with, str):
            raise TollensError(f"{bootstrap_with!r} is not a list of clauses", hint="a name goes in name=")
        self._live: Engine | Portfolio | None = Engine(seed) if threads == 1 else Portfolio(threads, seed)
        self._cnf = Cnf(array("i"), 0, 0)  # the clauses as they were given, in which to look for structure
        self._side: SideSearch | None = None
        self._searching = Lock()  # the engine has a guard of its own, but is idle while the reasoners work
        self._timeout = _checked_timeout(timeout)
        self._budget: int | None = None
        self._interrupted = False
        self._status: bool | None = None
        self._variables = 0  # at the last search
        self._core: list[int] | None = None  # put aside before propagation overwrites the engine's
        self._searched = False  # since the last `propagate`, so that variables may have been eliminated
        self._use_timer = use_timer
        self._seconds = self._all_seconds = 0.0
        if bootstrap_with is not None:
            self.append_formula(bootstrap_with)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.delete()

    def delete(self) -> None:
        """Free the solver's memory now."""
        self._live, self._side, self._cnf = None, None, Cnf(array("i"), 0, 0)

    def add_clause(self, clause: Iterable[int], no_return: bool = True) -> bool | None:
        """With `no_return=False`, gives False if unit propagation now refutes the clauses, and else True."""
        engine, cnf = self._idle_engine(), self._cnf
        literals = clause if type(clause) is list else checked_literals(clause).tolist()
        engine.add_clause(literals)
        cnf.literals.fromlist([*literals, 0])
        cnf.clauses += 1
        return None if no_return else self._consequences(())[0]

    def append_formula(self, formula: Iterable[Iterable[int]], no_return: bool = True) -> bool | None:
        """As `add_clause`, for many."""
        engine = self._idle_engine()
        if isinstance(formula, Cnf):
            engine.add_clauses(formula.literals)
            self._cnf.literals += formula.literals
            self._cnf.clauses += formula.clauses
        elif isinstance(formula, Iterable):
            for clause in formula:
                self.add_clause(clause)
        else:
            raise TollensError(f"{formula!r} is not a list of clauses")
        return None if no_return else self._consequences(())[0]

    def solve(self, assumptions: Iterable[int] = (), *, timeout: float | None = None) -> bool | None:
        """Whether the clauses and assumptions can all hold; None after a time-out or an `interrupt`."""
        return self._search(assumptions, timeout, None)

    def solve_limited(
        self, assumptions: Iterable[int] = (), expect_interrupt: bool = False, *, timeout: float | None = None
    ) -> bool | None:
        """`solve` within the `conf_budget`. Interrupts always work, whatever `expect_interrupt` says."""
        return self._search(assumptions, timeout, self._budget)

    def propagate(self, assumptions: Iterable[int] = (), phase_saving: int = 0) -> tuple[bool, list[int]]:
        """Whether unit propagation meets no conflict, and the literals that it assumed and implied, in order.

        Those that hold without assumptions are left out. `phase_saving` changes nothing.
        """
        if self._searched:
            self._idle_engine().freeze_all()
            self._searched = False
        return self._consequences(assumptions)

    def conf_budget(self, budget: int = -1) -> None:
        """The conflicts that each `solve_limited` may take. Zero or less lifts the limit."""
        if not isinstance(budget, int):
            raise TollensError(f"the conflict budget must be an integer, not {budget!r}")
        self._budget = budget if budget > 0 else None

    def interrupt(self) -> None:
        """From any thread: end the search in progress, and later ones until `clear_interrupt`."""
        self._interrupted = True
        self._engine.interrupt()
        if side := self._side:
            side.interrupt()

    def clear_interrupt(self) -> None:
        self._interrupted = False
        self._engine.clear_interrupt()

    def get_status(self) -> bool | None:
        return self._status

    def get_model(self) -> list[int] | None:
        """After True: a literal for each variable from 1 to `nof_vars()`."""
        engine = self._engine
        if not self._status:
            return None
        values = engine.model(self._variables)
        return [variable if values[variable] else -variable for variable in range(1, len(values))]

    def get_core(self) -> list[int] | None:
        """After False: assumptions that cannot all hold. Empty if the clauses alone cannot."""
        engine = self._engine
        if self._status is not False:
            return None
        return engine.core() if self._core is None else list(self._core)

    def set_phases(self, literals: Iterable[int] = ()) -> None:
        """Try these values first."""
        self._engine.prefer(literals)

    def enum_models(self, assumptions: Iterable[int] = ()) -> Iterator[list[int]]:
        """Each model in turn. As in PySAT, a clause that rules it out is added, and stays.

        If a time-out or an interrupt ends the list early, `get_status()` is None.
        """
        assumed = checked_literals(assumptions)
        while self.solve(assumed) and (model := self.get_model()) is not None:
            self.add_clause([-literal for literal in model])
            yield model

    def nof_vars(self) -> int:
        """The highest variable so far."""
        return int(self._engine.highest_variable)

    def nof_clauses(self) -> int:
        """How many clauses have been added."""
        return int(self._engine.statistics()["added"]) - (self._side.refutations if self._side else 0)

    def accum_stats(self) -> dict[str, int]:
        statistics = self._engine.statistics()
        return {name: statistics[name] for name in ("restarts", "conflicts", "decisions", "propagations")}

    def time(self) -> float:
        """With `use_timer`, the CPU seconds that the process spent during the last search."""
        return self._seconds

    def time_accum(self) -> float:
        """The same for all searches."""
        return self._all_seconds

    @property
    def _engine(self) -> Engine | Portfolio:
        if self._live is None:
            raise TollensError("the solver has been deleted")
        return self._live

    def _idle_engine(self) -> Engine | Portfolio:
        if self._searching.locked():
            raise TollensError("the solver is busy with another call", hint="give each thread its own solver")
        return self._live or self._engine

    def _consequences(self, assumptions: Iterable[int]) -> tuple[bool, list[int]]:
        self._core = self.get_core()
        return self._engine.consequences(assumptions)

    def _search(
        self, assumptions: Iterable[int], timeout: float | None, conflicts: int | None
    ) -> bool | None:
        engine = self._idle_engine()
        timeout = self._timeout if timeout is None else _checked_timeout(timeout)
        assumed = checked_literals(assumptions).tolist()
        started = process_time() if self._use_timer else 0.0
        self._searched = True
        try:
            with self._searching:
                self._status = self._decide(engine, assumed, timeout, conflicts)
        except KeyboardInterrupt:
            self._status = None
            raise
        finally:
            if self._use_timer:
                self._seconds = process_time() - started
                self._all_seconds += self._seconds
        self._core = None
        self._variables = engine.highest_variable
        return self._status

    def _decide(
        self, engine: Engine | Portfolio, assumed: list[int], timeout: float | None, conflicts: int | None
    ) -> bool | None:
        lead, deadline = engine.lead, None if timeout is None else monotonic() + timeout
        assert lead
        last = conflicts and lead.statistics()["conflicts"] + conflicts

        def left() -> float | None:
            return deadline and max(0.0, deadline - monotonic())

        def attempt() -> bool | None:
            if self._interrupted:
                engine.interrupt()
            return engine.solve(
                assumed, timeout=left(), conflicts=last and last - lead.statistics()["conflicts"]
            )

        def run(solver: protocols.Solver, assumptions: Sequence[int], most: int | None) -> bool | None:
            if self._interrupted or left() == 0:
                raise TimeoutError
            return solver.solve(assumptions, timeout=left(), conflicts=most)

        self._cnf.variables = engine.highest_variable
        side = self._side = self._side or SideSearch(PlainFormula(self._cnf), engine, None)
        try:
            return side.search(attempt, assumed, run)
        except TimeoutError:
            return None


def _checked_timeout(timeout: float | None) -> float | None:
    if timeout is not None and not (isinstance(timeout, int | float) and timeout >= 0):
        raise TollensError(f"the timeout must be a number of seconds, not {timeout!r}")
    return timeout
