"""A model's cost in the terms of the core-guided search."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from tollens.base.errors import InternalError
from tollens.compile.encodings import SMALL_DOMAIN
from tollens.compile.integers.linear import Linear
from tollens.solving.protocols import Solver
from tollens.solving.session import ModelSession
from tollens.tasks.optimise.cores import CoreSearch
from tollens.tasks.optimise.strategies import Strategy
from tollens.tasks.optimise.workers import Way, Worker


def suits_cores(cost: Linear) -> bool:
    return len(cost.terms) > 2 and all(term.size <= SMALL_DOMAIN for term in cost.terms)


def fresh_variable(session: ModelSession) -> int:
    return session.lowering.encoder.numbered([session.lowering.circuit.input()])[0]


class CoreGuided(Strategy):
    """Only for the session's own engine, since it adds to the CNF."""

    def __init__(self, worker: Worker) -> None:
        super().__init__(worker)
        self.cores: CoreSearch | None = None

    @property
    def share(self) -> float:
        if self.bounds.best is None:
            return 0
        low = self.worker.objective.low
        paid = self.cores.paid if self.cores else low
        return self.share_by_bound(paid, paid - low)

    @property
    def engine(self) -> Solver:
        return self.worker.engine

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """No turn is to take much longer than others, so shrinking a core may be cut short."""
        if self.worker.ticks > self.turn_start + 2 * self.turn_length and conflicts:
            return None
        before, is_cut_short = self.worker.ticks, conflicts is None or conflicts > self.conflicts
        answer = self.worker.solve(assumptions, self.conflicts if is_cut_short else conflicts)
        if answer is None and is_cut_short:
            self.fit_conflicts(self.worker.ticks - before)
        return answer

    def turns(self) -> Iterator[None]:
        objective = self.worker.objective
        session, penalties = objective.session, _penalties_of(objective.linear)
        self.wishes = session.compiling(
            lambda: [(session.lowering.implying([-gate])[0], w) for gate, w in penalties]
        )
        self.worker.catch_up()
        self.cores = CoreSearch(
            self, partial(fresh_variable, session), objective.low, self.wishes, self.worker
        )
        self.worker.steer(Way.FREE)
        for _ in self.cores.slices():
            yield
            self.worker.steer(Way.FREE)
        yield

    def doubts(self, best: int) -> list[list[int]]:
        """If the cores add up to the best cost, clauses that every cheaper solution would satisfy."""
        from tollens.check.cores import Unjustified, doubts

        if not self.cores or self.cores.paid < best:
            return []
        objective = self.worker.objective
        try:
            return doubts(
                objective.low, self.wishes, self.cores.steps, best, partial(fresh_variable, objective.session)
            )
        except Unjustified as fault:
            raise InternalError(f"the checker rejects the lower bound: {fault}") from None


def _penalties_of(cost: Linear) -> Iterator[tuple[int, int]]:
    """Gates with weights. Those of the true ones add up to what the cost exceeds its least value by."""
    for term, coefficient in cost.terms.items():
        ladder = term.ladder().scaled(coefficient)
        for (below, value), rung in zip(pairwise(ladder.values), ladder.rungs[1:], strict=False):
            yield rung, value - below
