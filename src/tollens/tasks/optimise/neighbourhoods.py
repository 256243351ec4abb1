"""Large neighbourhood search: keep most of the best solution, by assumptions, and solve the rest."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from random import Random

from tollens.engine.options import MANY
from tollens.solving.objective import Found
from tollens.tasks.optimise.cells import Cell, Cells
from tollens.tasks.optimise.strategies import Strategy
from tollens.tasks.optimise.workers import NativeWorker, Way

CONFLICTS = 60  # for one neighbourhood, at first
RELAXED_TICKS = 1_000_000
TICKS_A_CELL = 150


@dataclass
class Kind:
    """A way to draw neighbourhoods, and how it has fared."""

    order: Callable[[Found], Sequence[Cell]]  # the first cells are set free
    relaxed: bool = False
    part: float = 0.15
    stride: int = 1  # by how much a solution is to be better
    tries: int = 0
    ticks: int = 0
    gain: float = 0

    def adapt(self, was_settled: bool) -> None:
        """About half of the neighbourhoods should be settled within their conflicts."""
        self.tries += 1
        step = 1 + max(0.08, 0.7 / self.tries**0.5)
        self.part = min(1, self.part * step) if was_settled else max(0.005, self.part / step)


class NeighbourhoodSearch(Strategy):
    worker: NativeWorker

    def __init__(self, worker: NativeWorker, place: int) -> None:
        super().__init__(worker)
        self._random = Random(worker.objective.session.search.settings.seed + place)
        self._least_share = 8 if place else 0.5

    @property
    def share(self) -> float:
        if not self.bounds.example:
            return 0
        # Where the lower bound is tight, what is left of the gap is the best solution's fault.
        least = max(self._least_share, 3 * (1 - self.worker.looseness))
        return max(least, 12 / (1 + 2 * self.fruitless) ** 3)

    def turns(self) -> Iterator[None]:
        worker, cells = self.worker, Cells(self.worker, self._random)
        grain = worker.objective.grain
        kinds = [Kind(order) for order in cells.orders()]
        if worker.relaxation:
            kinds += [Kind(order, relaxed=True, gain=0) for order in cells.orders()] + [
                Kind(cells.by_reduced_cost, True, gain=5)
            ]
        while True:
            is_tight = worker.relaxation is not None and worker.relaxation.lift > self.bounds.gap
            apt = [kind for kind in kinds if is_tight or not kind.relaxed]
            kind = max(apt, key=lambda each: (1 + each.gain) * self._random.random() / (1 + each.ticks))
            found, before = self.bounds.example, worker.ticks
            assert found is not None
            cells.read(found)
            order = kind.order(found)
            free = set(order[: max(2, round(kind.part * len(order)))])
            effort = 1 + int(4 * self.fruitless)  # larger neighbourhoods, once small ones yield nothing
            way = Way.RELAXED if kind.relaxed else self._random.choice([Way.FREE, Way.NEAR, Way.GREEDY])
            worker.steer(way, RELAXED_TICKS * effort * kind.relaxed)
            worker.overhead += TICKS_A_CELL * len(order)
            kind.stride = max(1, min(kind.stride, self.bounds.gap // 4))
            target = (
                [worker.at_most(self.bounds.ceiling - kind.stride // grain * grain + grain - 1)]
                if kind.stride > grain
                else []
            )
            conflicts = MANY if kind.relaxed else CONFLICTS * effort
            answer = worker.improve([*target, *cells.keeping(found, free)], conflicts)
            kind.ticks += worker.ticks - before
            if answer:
                kind.gain += 1
                kind.stride = 2 * (found.cost - self.bounds.ceiling)
            elif target:
                kind.stride //= 4
            else:
                kind.adapt(answer is False)
            yield
