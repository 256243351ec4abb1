"""A formula made ready for the counter: how many solutions it has, and which is the n-th."""

from collections.abc import Callable, Iterable, Sequence

from tollens.solving.counting.backbone import backbone
from tollens.solving.counting.counter import Counter
from tollens.solving.counting.formula import Formula, numbering
from tollens.solving.counting.ordering import plan
from tollens.solving.counting.propagation import Propagator
from tollens.solving.counting.reduction import Reduction

PROBING_TICKS = 10_000_000
MOST_PREPARED = 500_000  # clauses; reducing and ordering take over a kilobyte for each


class SolutionSpace:
    """Only `kept` variables may be assumed. `pace` is called often, and may raise to end the work in hand."""

    def __init__(
        self, formula: Formula, cache_bytes: int, pace: Callable[[], None], kept: Iterable[int] = ()
    ) -> None:
        self._factor = formula.factor
        self._reduction: Reduction | None = None
        if len(formula.clauses) > MOST_PREPARED:
            self._order, priorities = list(range(1, formula.variables + 1)), None
        else:
            self._reduction = _reduced(formula, kept, pace)
            self._order, priorities = plan(formula := self._reduction.formula, pace)
        self._numbers = numbering(self._order)
        self._formula = formula.renumbered(self._order)
        self.counter = Counter(self._formula, priorities, cache_bytes, pace)

    def count(self, assumptions: Sequence[int] = ()) -> int:
        return self._factor * self.counter.count([self._numbers[literal] for literal in assumptions])

    def so_far(self) -> int:
        return self._factor * self.counter.so_far()

    def solution(self, rank: int) -> bytearray:
        """1 or 0 at the number of each variable. Each solution has as many ranks, from 0 on, as it weighs."""
        counter, weights = self.counter, self._formula.weights
        chosen: list[int] = []
        while variable := counter.next_variable(chosen):
            ways = counter.count([*chosen, variable])
            chosen.append(variable if rank < ways else -variable)
            rank -= 0 if rank < ways else ways
        values = bytearray(len(self._order) + 1)
        for variable, value in enumerate(counter.values(), 1):
            if not value and variable in self._formula.shown:
                ways = weights.get(variable, 1)
                rank, digit = divmod(rank, ways + weights.get(-variable, 1))
                value = digit < ways
            values[self._order[variable - 1]] = value > 0
        if self._reduction:
            self._reduction.extend(values)
        return values


def _reduced(formula: Formula, kept: Iterable[int], pace: Callable[[], None]) -> Reduction:
    if not formula.sums:
        formula = formula._replace(clauses=[*formula.clauses, *[[each] for each in backbone(formula, pace)]])
    if (fixed := Propagator(formula).fixed_literals(PROBING_TICKS)) is None:
        formula, fixed = formula._replace(clauses=[[]], sums=()), []
    return Reduction(formula, fixed, kept, pace)
