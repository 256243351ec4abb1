"""The ways to close the gap. They take short turns on one engine, each with a share of the ticks."""

from collections.abc import Iterator, Sequence
from itertools import count, cycle
from math import inf

from tollens.engine.options import MANY
from tollens.engine.reasoners.linear.relaxation import Relaxation
from tollens.tasks.optimise.bounds import Bounds
from tollens.tasks.optimise.workers import NativeWorker, Way, Worker

SHORTEST_TURN, LONGEST_TURN = 500_000, 20_000_000  # ticks
FIRST_CONFLICTS = 30
HEAD_START = 2_000_000  # ticks, before a lower bound is judged
TICKS_A_ROW = 10_000  # more of those, for a row that was found late
PATIENCE = 20_000_000  # ticks
DIVING_TICKS = 150_000_000
LEAST_SHARE = 0.1
LEADING = 24  # the share of a strategy whose lower bound is far ahead


class Strategy:
    def __init__(self, worker: Worker) -> None:
        self.worker, self.bounds = worker, worker.bounds
        self.spent = self.turn_start = 0  # ticks
        self.trial_end = HEAD_START
        self._gained_at = 0  # how many it had spent when it last narrowed the gap
        self._raised_to = -inf  # the lower bound, after the last of its turns in which that rose
        self.conflicts = FIRST_CONFLICTS  # about as many as fill a turn
        self._turns = self.turns()

    @property
    def share(self) -> float:
        """0 if it has nothing to do at present."""
        return 1

    @property
    def turn_length(self) -> int:
        return min(max(self.spent // 4, SHORTEST_TURN), LONGEST_TURN)

    @property
    def fruitless(self) -> float:
        """The time since it last narrowed the gap, in proportion to the time until then."""
        return (self.spent - self._gained_at) / (PATIENCE + self._gained_at)

    @property
    def has_closed_the_gap(self) -> bool:
        """From below: another may have found the best solution since."""
        return self._raised_to >= self.bounds.ceiling

    def share_by_bound(self, reached: float, lift: float) -> float:
        """For one that has raised a bound of its own by `lift`: more, the nearer that is to the best."""
        if self.spent < self.trial_end:
            return 4
        if lift < 0.5:
            return LEAST_SHARE
        if self.bounds.best is None:
            return 4
        left = max(1, self.bounds.ceiling - reached)
        standing = min(1, (self.bounds.gap + 1) / left) / max(1, self.fruitless)
        return LEAST_SHARE + LEADING * lift / (lift + left) * standing**2

    def turns(self) -> Iterator[None]:
        raise NotImplementedError

    def take_turn(self) -> int:
        self.turn_start, gap, low = self.worker.ticks, self.bounds.gap, self.bounds.low
        next(self._turns)
        ticks = self.worker.ticks - self.turn_start
        self.spent += ticks
        if self.bounds.gap < gap:
            self._gained_at = self.spent
        if self.bounds.low > low:
            self._raised_to = self.bounds.low
        return ticks

    def improve(self, assumptions: Sequence[int] = ()) -> bool | None:
        before = self.worker.ticks
        answer = self.worker.improve(assumptions, self.conflicts)
        if answer is None:
            self.fit_conflicts(self.worker.ticks - before)
        return answer

    def fit_conflicts(self, ticks: int) -> None:
        """They have run out, after so many ticks."""
        self.conflicts = 1 + min(self.conflicts * self.turn_length // ticks, 4 * self.conflicts)

    def probe(self, target: int) -> bool | None:
        """Look for a solution that costs no more than about the target."""
        target += (self.bounds.ceiling - 1 - target) % self.worker.objective.grain
        is_lower = target < self.bounds.ceiling - 1
        answer = self.improve([self.worker.at_most(target)] if is_lower else [])
        if answer is False:
            self.bounds.raise_to(target + 1)
        return answer


class Descent(Strategy):
    """Asks for better and better solutions near the best, in strides that grow while that is easy."""

    @property
    def share(self) -> float:
        return 4 * self.worker.looseness

    def turns(self) -> Iterator[None]:
        ways = cycle([Way.GREEDY, Way.FREE, Way.FREE])
        while self.bounds.best is None:
            self.worker.steer(next(ways))
            self.improve()
            yield
        stride = 1
        while True:
            stride = max(1, min(stride, self.bounds.gap // 2))
            self.worker.steer(Way.NEAR)
            stride = 2 * stride if self.probe(self.bounds.ceiling - stride) is not None else stride // 4
            yield


class Ascent(Strategy):
    """Refutes higher and higher bounds. A tight one can be far easier to meet than one in the middle."""

    @property
    def share(self) -> float:
        return 0 if self.bounds.best is None else self.worker.looseness

    def turns(self) -> Iterator[None]:
        stride = 1
        while True:
            stride = max(1, min(stride, self.bounds.gap // 2))
            self.worker.steer(Way.FREE)
            stride = 2 * stride if self.probe(self.bounds.low + stride - 1) is not None else stride // 4
            yield


class BranchAndBound(Strategy):
    """The relaxation bounds every node, and chooses what to branch on."""

    worker: NativeWorker

    def __init__(self, worker: NativeWorker, relaxation: Relaxation) -> None:
        super().__init__(worker)
        self._rows_found = len(worker.objective.sums.system.recovered)
        self._relaxation = relaxation
        self._last_ticks = 0
        self._refuted = -inf  # the highest target that it has

    @property
    def share(self) -> float:
        relaxation, found = self._relaxation, len(self.worker.objective.sums.system.recovered)
        if found > self._rows_found:  # they may be just what it lacked
            self._rows_found, self.trial_end = found, self.spent + HEAD_START + TICKS_A_ROW * found
        share = self.share_by_bound(max(relaxation.root_bound, self._refuted), relaxation.lift)
        if self.worker.has_dived or relaxation.lift < 1:
            return max(share, LEADING * (1 - self.worker.looseness) ** 2)
        if self.spent < DIVING_TICKS:  # until a dive has ended, the best cost says little
            return max(share, LEADING / (1 + self.fruitless) ** 2)
        return min(share, 1)  # it is too slow, or misses what the model is about

    @property
    def leads(self) -> bool:
        return (
            self._relaxation.lift > 0
            and self._relaxation.root_bound + self._relaxation.lift / 10 > self.bounds.ceiling
        )

    def turns(self) -> Iterator[None]:
        """A low target lets reduced costs fix most columns, so most turns guess one."""
        stride = 1
        for turn in count():
            if self.bounds.best is None or (not self.worker.has_dived and self.spent < DIVING_TICKS):
                self._probe(self.bounds.ceiling - 1, Way.DIVING)
            elif turn % 4 == 0 or 2 * stride > self.bounds.gap:
                self._probe(self.bounds.ceiling - 1)
                stride = max(1, min(stride, self.bounds.gap))
            else:
                answer = self._probe(self.bounds.low + stride - 1)
                is_easy = answer is not None and self._last_ticks < self.turn_length // 2
                stride = 2 * stride if is_easy else stride if answer is not None else (stride + 1) // 2
            yield

    def _probe(self, target: int, way: Way = Way.RELAXED) -> bool | None:
        turns = 6 if way is Way.DIVING and self._relaxation.lift else 2
        self.worker.steer(way, turns * self.turn_length)
        self.conflicts, before = MANY, self.worker.ticks
        answer = self.probe(target)
        self._last_ticks = self.worker.ticks - before
        self.worker.has_dived |= answer is True
        self._refuted = target if answer is False else self._refuted
        return answer


def take_turns(strategies: Sequence[Strategy], bounds: Bounds) -> Iterator[Strategy]:
    """Until the gap is closed. The next is the one that has had the least of its share."""
    clocks = dict.fromkeys(strategies, 0.0)
    while bounds.gap:
        strategy = min([each for each in strategies if each.share], key=clocks.__getitem__)
        now = clocks[strategy]
        clocks[strategy] += strategy.take_turn() / strategy.share
        for each in strategies:  # one that had nothing to do saves up no time
            clocks[each] = max(clocks[each], now)
        yield strategy
