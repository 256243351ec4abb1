"""Clauses in an incremental engine, and the way from its answers back to checked values."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from tollens.base.errors import InternalError
from tollens.base.limits import Limits
from tollens.check.evaluator import Judgement, Scalar
from tollens.cnf.formula import Cnf, extended
from tollens.cnf.names import Assignment, Named, read_values
from tollens.compile.expansion import Expansion
from tollens.compile.integers import atoms
from tollens.compile.lowering import Lowering
from tollens.solving.problem import Problem
from tollens.solving.protocols import Solver
from tollens.solving.reasoning.schedule import Reasoning
from tollens.solving.results import Solution
from tollens.solving.search import Search

if TYPE_CHECKING:
    from tollens.solving.reasoning.side import SideSearch

T = TypeVar("T")

# On wide order encodings, as in scheduling, one decision propagates thousands of literals. Frequent restarts
# and the simplifiers then cost more than they give: job shops take a half to a third of the time without.
FOR_LONG_LADDERS = {"stable": 2, "simplify": 0}


class Projection(NamedTuple):
    variables: Sequence[int]  # those that tell solutions apart
    free: int = 1  # how many solutions each assignment of them stands for


class Session:
    """What the tasks need of a model or of a plain CNF."""

    lowering: Lowering | None = None
    limits: Limits
    _is_optimising = False  # its assumptions then change with each call, and are not worth studying

    def __init__(
        self, search: Search, tuning: Mapping[str, int] | None = None, one_thread: bool = False
    ) -> None:
        self.search = search
        self.engine = search.new_engine(tuning, one_thread=one_thread)
        self.reasoning = Reasoning(self, self.engine, search.settings.options)
        self.last_reasoning: Reasoning | SideSearch = self.reasoning  # behind the last answer
        self._from_cluster: Sequence[int] | None = None  # the true variables, if it gave the last solution

    @property
    def cnf(self) -> Cnf:
        raise NotImplementedError

    def projection(self, set_free_aside: bool = False) -> Projection:
        raise NotImplementedError

    def solution(self, assignment: Assignment) -> Solution:
        """The shown values, once the assignment has been checked."""
        raise NotImplementedError

    def confirm_domains(self) -> int:
        """Have the checker confirm each domain that the clauses take as narrowed. Gives their number."""
        return 0

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        cnf, self._from_cluster = self.cnf, None
        self.search.result.stats |= {"variables": cnf.variables, "clauses": cnf.clauses}
        effort = self.search.effort
        last = None if conflicts is None else effort["conflicts"] + conflicts

        def attempt() -> bool | None:
            return self.search.solve(
                self.engine, assumptions, None if last is None else last - effort["conflicts"]
            )

        return self._with_reasoners(attempt, assumptions)

    def _with_reasoners(self, attempt: Callable[[], bool | None], assumptions: Sequence[int]) -> bool | None:
        self.last_reasoning = self.reasoning
        return self.reasoning.search(attempt, () if self._is_optimising else assumptions)

    def add_unit(self, literal: int) -> None:
        """For the engine alone: the CNF stays as it is."""
        self.engine.add_clause([literal])

    def compiling(self, work: Callable[[], T]) -> T:
        """Do work that adds gates or clauses."""
        return self.search.deeply(work)

    def decide(self, assumptions: Sequence[int] = ()) -> bool:
        """As `solve`, for a question that may be hard and needs no core: a cluster may take it."""
        if self.search.conquest is None:
            return bool(self.solve(assumptions))
        self.search.result.stats |= {"variables": self.cnf.variables, "clauses": self.cnf.clauses}
        self._from_cluster = self.search.conquest.solve(self.with_clauses([each] for each in assumptions))
        return self._from_cluster is not None

    def assignment(self, engine: Solver | None = None) -> Assignment:
        if engine is None and self._from_cluster is not None:
            return self.assignment_of(self._from_cluster)
        return (engine or self.engine).model(self.cnf.variables)

    def assignment_of(self, true: Iterable[int]) -> Assignment:
        values = bytearray(self.cnf.variables + 1)
        for variable in true:
            values[variable] = 1
        return values

    def with_clauses(self, clauses: Iterable[Sequence[int]]) -> Cnf:
        return extended(self.cnf, clauses)


class ModelSession(Session):
    """With a `cap`, only solutions that cost no more are kept, and the domains are narrowed to suit."""

    lowering: Lowering

    def __init__(
        self,
        problem: Problem,
        search: Search,
        *,
        asserted: bool = True,
        cap: int | None = None,
        native: bool = False,
        encode: str = "used",
    ) -> None:
        self.problem, self.limits = problem, problem.limits
        self.invalid = False  # compiling was cut short, so the clauses cannot be trusted
        self._asserted, self._is_optimising = asserted, native
        self._domains_confirmed: int | None = None
        self._names: tuple[tuple[int, int], list[Named]] | None = None

        def lower() -> Lowering:
            expansion = problem.expand(native)
            if expansion.objective and cap is not None:
                within = atoms.not_negative(expansion.build, -expansion.objective.cost + cap)
                expansion.build.circuit.require([within], expansion.objective.group)
            lowering = self.lower(expansion)
            lowering.catch_up(encode)
            return lowering

        self.lowering = search.deeply(lower)
        tuning = FOR_LONG_LADDERS if self.lowering.mostly_long_ladders or native else None
        super().__init__(search, tuning, one_thread=native)

    def lower(self, expansion: Expansion) -> Lowering:
        return Lowering(expansion, asserted=self._asserted, native=self._is_optimising)

    def compiling(self, work: Callable[[], T]) -> T:
        self.invalid = True
        result = super().compiling(work)
        self.invalid = False
        return result

    @property
    def cnf(self) -> Cnf:
        return Cnf(self.lowering.literals, self.lowering.encoder.variables, self.lowering.encoder.clauses)

    def implying(self, literal: Callable[[], int]) -> int:
        """A CNF literal that, when assumed, makes a literal of the circuit hold."""
        return self.compiling(lambda: self.lowering.implying([literal()])[0])

    def confirm_domains(self) -> int:
        from tollens.check.narrowing import fault_in_narrowing

        if self._domains_confirmed is None:
            deductions, domains = self.search.deeply(self.lowering.narrowing)
            if fault := self.search.deeply(
                lambda: fault_in_narrowing(self.lowering.circuit, deductions, domains)
            ):
                raise InternalError(f"the checker rejects a narrowed domain: {fault}")
            self._domains_confirmed = len(domains)
        return self._domains_confirmed

    def projection(self, set_free_aside: bool = False) -> Projection:
        return Projection(*self.compiling(lambda: self.lowering.projection(set_free_aside)))

    def names(self) -> list[Named]:
        version = self.lowering.build.encoded, len(self.lowering.expansion.declarations)
        if self._names is None or self._names[0] != version:
            self._names = version, self.lowering.names()
        return self._names[1]

    def assignment(self, engine: Solver | None = None) -> Assignment:
        self.names()  # numbers the inputs that no clause mentions
        return super().assignment(engine)

    def assignment_of(self, true: Iterable[int]) -> Assignment:
        self.names()
        return super().assignment_of(true)

    def judge(self, assignment: Assignment) -> Judgement:
        """The source's verdict on an assignment. One that breaks what was required is a fault of ours."""
        return self.judge_values(read_values(self.names(), assignment))

    def judge_values(self, values: Mapping[str, Sequence[Scalar]]) -> Judgement:
        judgement = self.problem.evaluator.judge(values)
        if self._asserted:
            for violation in judgement.violations():
                raise InternalError(
                    f"the engine's answer breaks line {violation.span.line}: {violation.span.text}"
                )
        return judgement

    def solution(self, assignment: Assignment) -> Solution:
        return self.judge(assignment).shown()
