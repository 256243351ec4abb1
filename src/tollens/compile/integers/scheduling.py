"""Tasks that share a resource: `no_overlap` and `cumulative`.

The load can only rise when a task starts. So it is enough to look at each instant at which one may start
(the time decomposition), or at each task's own start (the task decomposition); see Schutt and others 2011.
The first propagates better, and the size of the second need not grow with the horizon.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, permutations

from tollens.circuit.gates import FALSE, TRUE
from tollens.compile.builder import Atom, Builder
from tollens.compile.encodings import MOST_UNARY_VALUES
from tollens.compile.integers import sums
from tollens.compile.integers.derived import as_integer, from_literal, selection
from tollens.compile.integers.integer import Integer, Use
from tollens.compile.integers.linear import Linear, combine

MOST_TIMETABLE_CLAUSES = 2_000_000
CLAUSES_TO_RUN = 3  # that say whether one task runs at one instant
WIDEST_LOAD = 30  # past this, the sum at an instant is taken to cost no more, as it gets adders
MOST_SEQUENCED = 60  # tasks: up to here a literal for the order of each pair is worth its clauses


class Task:
    """One that may run, as it is once the domains have been narrowed."""

    def __init__(self, build: Builder, start: Linear, duration: Linear, need: Linear) -> None:
        self.build = build
        self.duration, self.need = duration.unfixed(), need.unfixed()
        length = as_integer(build, self.duration)
        is_fixed = length.size == 1 or length.values[-2] <= 0  # if it runs at all, as an optional task
        self.start = _single(build, start.unfixed())
        self.end = _single(build, self.start + (length.high if is_fixed else self.duration))
        self.first, self.last = as_integer(build, self.start), as_integer(build, self.end)

    @cached_property
    def present(self) -> int:
        return sums.not_negative(self.build, self.duration - 1)

    def runs_at(self, instant: int) -> int:
        begun, ended = -self.first.at_least(instant + 1), -self.last.at_least(instant + 1)
        return self.build.circuit.all_of([self.present, begun, -ended])

    def runs_when(self, moment: Linear) -> int:
        if moment is self.start:
            return self.present
        begun, ended = _not_after(self.build, self.start, moment), _not_after(self.build, self.end, moment)
        return self.build.circuit.all_of([self.present, begun, -ended])

    def may_meet(self, other: "Task") -> bool:
        return self.first.low < other.last.high and other.first.low < self.last.high

    @property
    def rises(self) -> list[Linear]:
        """When it may add to the load. A negative need is a supply, which does so by ending."""
        least, most = self.need.bounds()
        return [self.start] * (most > 0) + [self.end] * (least < 0)


class Cumulative(Atom):
    """Whether at no instant the tasks that run need more than the capacity."""

    def __init__(
        self,
        build: Builder,
        starts: Sequence[Linear],
        durations: Sequence[Linear],
        needs: Sequence[Linear],
        capacity: Linear,
    ) -> None:
        self.build = build
        self.starts = starts
        self.durations = durations
        self.needs = needs
        self.capacity = capacity

    @cached_property
    def tasks(self) -> list[Task]:
        return [
            Task(self.build, start, duration, need)
            for start, duration, need in zip(self.starts, self.durations, self.needs, strict=True)
            if duration.bounds()[1] > 0 and need.bounds() != (0, 0)
        ]

    @cached_property
    def instants(self) -> list[int] | None:
        """Those to look at, if the time decomposition is affordable."""
        times = [time for task in self.tasks for time in (task.first, task.last)]
        if any(time.size > MOST_UNARY_VALUES for time in times):
            return None
        if sum([time.size for time in times]) > MOST_TIMETABLE_CLAUSES:
            return None
        rises = [as_integer(self.build, moment) for task in self.tasks for moment in task.rises]
        instants = sorted({instant for rise in rises for instant in rise.values})
        cells = sum([len(_within(instants, task)) for task in self.tasks])
        return instants if cells * self._clauses_a_cell <= MOST_TIMETABLE_CLAUSES else None

    @property
    def _clauses_a_cell(self) -> int:
        return CLAUSES_TO_RUN + min(max(self.capacity.bounds()[1], 0), WIDEST_LOAD)

    @property
    def is_native(self) -> bool:
        """Whether it is left to the linear reasoner's timetable, which knows no supplies."""
        return self.build.native and self.is_required and all(need.bounds()[0] >= 0 for need in self.needs)

    def note_uses(self) -> None:
        for task in self.tasks:
            for amount in task.duration, task.need:
                as_integer(self.build, amount).use(Use.BOUNDS)
        as_integer(self.build, self.capacity).use(Use.BOUNDS)
        if self.is_native:
            for task in self.tasks:
                task.first.use(Use.BOUNDS)
            return
        if self.instants is None:
            for difference in self._differences():
                sums.note_uses(self.build, difference, equality=False)
            return
        for task in self.tasks:
            task.first.use(Use.BOUNDS, self._clauses_a_cell)
            task.last.use(Use.BOUNDS, self._clauses_a_cell)

    def _differences(self) -> Iterator[Linear]:
        """What the task decomposition compares."""
        for a, b in permutations(self.tasks, 2):
            if a.may_meet(b):
                yield from (b.start - a.start, b.start - a.end)

    def lower(self) -> int:
        circuit = self.build.circuit
        if self.is_native:
            self.build.native_atoms.append(self)
            return sums.not_negative(self.build, self.capacity)
        # A start may have been denied the order encoding since, for the sake of the whole model's size.
        if self.instants is None or any(task.first.wide or task.last.wide for task in self.tasks):
            self.build.check_gates(len(self.tasks) ** 2)
            checks = self._by_tasks()
        else:
            checks = self._by_time(self.instants)
        return circuit.all_of([sums.not_negative(self.build, self.capacity), *checks])

    def _by_time(self, instants: Sequence[int]) -> list[int]:
        running: dict[int, list[tuple[Task, int]]] = {instant: [] for instant in instants}
        for task in self.tasks:
            self.build.check_gates()
            for place in _within(instants, task):
                running[instants[place]].append((task, task.runs_at(instants[place])))
        return [self._fit(tasks) for tasks in running.values()]

    def _by_tasks(self) -> list[int]:
        return [
            self._fit([(task, task.runs_when(moment)) for task in self.tasks])
            for cause in self.tasks
            for moment in cause.rises
        ]

    def _fit(self, tasks: Sequence[tuple[Task, int]]) -> int:
        """Whether there is room for the tasks whose literals hold."""
        loads = [(-1, self._load(task.need, runs)) for task, runs in tasks if runs != FALSE]
        return sums.not_negative(self.build, combine([(1, self.capacity), *loads]))

    def _load(self, need: Linear, runs: int) -> Linear:
        if need.terms:
            return selection(self.build, [runs, -runs], [need, Linear({})])
        return from_literal(self.build, runs) * need.constant


class NoOverlap(Cumulative):
    """Each task needs the whole resource, so of any two that run, one ends before the other starts."""

    def __init__(self, build: Builder, starts: Sequence[Linear], durations: Sequence[Linear]) -> None:
        one = Linear({}, 1)
        super().__init__(build, starts, durations, [one] * len(starts), one)

    @property
    def is_native(self) -> bool:
        """With few tasks it is better as pairs, among which the machine is then found again."""
        return super().is_native and len(self.tasks) > MOST_SEQUENCED

    @cached_property
    def instants(self) -> list[int] | None:
        return super().instants if len(self.tasks) > MOST_SEQUENCED and not self.build.native else None

    def _differences(self) -> Iterator[Linear]:
        return (b.start - a.end for a, b in permutations(self.tasks, 2) if a.may_meet(b))

    def _by_tasks(self) -> list[int]:
        return [self._apart(a, b) for a, b in combinations(self.tasks, 2)]

    def _apart(self, a: Task, b: Task) -> int:
        if not a.may_meet(b):
            return TRUE
        orders = _not_after(self.build, a.end, b.start), _not_after(self.build, b.end, a.start)
        return self.build.circuit.any_of([-a.present, -b.present, *orders])


def _single(build: Builder, time: Linear) -> Linear:
    """A sum as one integer, so that comparing two times never takes more than two terms."""
    return time if len(time.terms) <= 1 else Linear({as_integer(build, time): 1})


def _within(instants: Sequence[int], task: Task) -> range:
    """The places of the instants at which the task may run."""
    return range(bisect_left(instants, task.first.low), bisect_left(instants, task.last.high))


def _not_after(build: Builder, earlier: Linear, later: Linear) -> int:
    gap = later - earlier
    return build.shared(_not_negative, tuple(gap.terms.items()), gap.constant)


def _not_negative(build: Builder, terms: tuple[tuple[Integer, int], ...], constant: int) -> int:
    """Made once, as the same two tasks may meet on several resources."""
    return sums.not_negative(build, Linear(dict(terms), constant))
