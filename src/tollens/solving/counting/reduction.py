"""A smaller formula with the same count: drop what the shown variables define (Lagniez et al. 2016).

A variable is defined if its own clauses leave it no choice once the shown variables in them have values.
Showing it or not then makes no difference to the count. So a hidden one is shown, which lets the counter
branch on it, and a shown one may be resolved away like a hidden one.
"""

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from functools import cache
from typing import TypeAlias

from tollens.solving.counting.formula import Formula, Sum

Clause: TypeAlias = frozenset[int]

MOST_TABULATED = 12  # variables of a definition that propagation does not find
MOST_PAIRS = 400  # of clauses to resolve for one variable
LONGEST_RESOLVENT = 20


class Reduction:
    """`fixed` literals hold in every solution, and are closed under propagation. `kept` variables stay."""

    def __init__(
        self, formula: Formula, fixed: Sequence[int], kept: Iterable[int], pace: Callable[[], None]
    ) -> None:
        self._pace = pace
        self._shown = set(formula.shown)
        self._clauses: dict[Clause, None] = {}  # in the order of the formula, which tells of its structure
        self._with: dict[int, set[Clause]] = defaultdict(set)
        self._removed: list[tuple[int, list[Clause]]] = []  # a variable, and the clauses that made it true
        true, false = set(fixed), {-literal for literal in fixed}
        for clause in formula.clauses:
            if true.isdisjoint(clause):
                self._add(frozenset(clause) - false)
        self._shown.update(map(abs, fixed))
        sums = [rest for each in formula.sums if (rest := _without_fixed(each, true))]
        self._show_defined(sums)
        self._kept = {*kept, *map(abs, formula.weights), *[v for each in sums for v in each.variables]}
        # A model's own clauses are as regular as its author made them, and resolvents would not be.
        self._resolves_shown = formula.layout is None
        self._eliminate_all()
        clauses = [*[[literal] for literal in fixed], *[sorted(clause, key=abs) for clause in self._clauses]]
        self.formula = formula._replace(clauses=clauses, shown=self._shown, sums=sums)

    def extend(self, values: bytearray) -> None:
        """Complete a solution of the smaller formula, which has 1 or 0 at the number of each variable."""
        for variable, clauses in reversed(self._removed):
            values[variable] = 0
            values[variable] = any(all(values[abs(each)] != (each > 0) for each in c) for c in clauses)

    def _add(self, clause: Clause) -> None:
        self._clauses[clause] = None
        for literal in clause:
            self._with[literal].add(clause)

    def _remove(self, clause: Clause) -> None:
        del self._clauses[clause]
        for literal in clause:
            self._with[literal].remove(clause)

    def _around(self, variable: int) -> set[int]:
        return set(map(abs, frozenset().union(*self._with[variable], *self._with[-variable])))

    def _until_stable(self, variables: Iterable[int], step: Callable[[int], Iterable[int]]) -> None:
        """`step` gives the variables that deserve another look."""
        queue = deque(variables)
        waiting = set(queue)
        while queue:
            self._pace()
            waiting.remove(variable := queue.popleft())
            for other in step(variable):
                if other not in waiting:
                    waiting.add(other)
                    queue.append(other)

    def _show_defined(self, sums: Sequence[Sum]) -> None:
        shown, sums_with = self._shown, defaultdict(list)
        for each in sums:
            for variable in each.variables:
                sums_with[variable].append(each)

        def step(variable: int) -> set[int]:
            own = [each for each in sums_with[variable] if abs(each.holds) == variable]
            if variable in shown or not (
                any(shown.issuperset(each.variables[:-1]) for each in own) or self._is_defined(variable)
            ):
                return set()
            shown.add(variable)
            return self._around(variable).union([abs(each.holds) for each in sums_with[variable]]) - shown

        self._until_stable(sorted({*map(abs, self._with), *sums_with} - shown), step)

    def _is_defined(self, variable: int) -> bool:
        both = {variable, -variable}
        rests = [clause - both for literal in both for clause in self._with[literal]]
        return _contradict([rest for rest in rests if self._shown.issuperset(map(abs, rest))])

    def _eliminate_all(self) -> None:
        def pairs(variable: int) -> tuple[int, int]:
            return len(self._with[variable]) * len(self._with[-variable]), variable

        self._until_stable(sorted(set(map(abs, self._with)), key=pairs), self._eliminate)

    def _eliminate(self, variable: int) -> Set[int]:
        """If that takes no more clauses than there were."""
        positive, negative = list(self._with[variable]), list(self._with[-variable])
        is_shown = variable in self._shown
        if variable in self._kept or not (positive and negative if is_shown else positive or negative):
            return set()
        if len(positive) * len(negative) > MOST_PAIRS:
            return set()
        most = len(positive) + len(negative) if self._resolves_shown or not is_shown else 0
        resolvents: dict[Clause, None] = {}
        for resolvent in _resolvents(variable, positive, negative):
            resolvents[resolvent] = None
            if len(resolvents) > most or len(resolvent) > LONGEST_RESOLVENT:
                return set()
        if is_shown and not self._is_defined(variable):
            return set()
        around = self._around(variable)
        for clause in positive + negative:
            self._remove(clause)
        for resolvent in resolvents:
            self._add_strongest(resolvent)
        self._shown.discard(variable)
        self._removed.append((variable, positive))
        return around

    def _add_strongest(self, clause: Clause) -> None:
        """Unless another subsumes it; and in place of those that it subsumes."""
        if any(other <= clause for literal in clause for other in self._with[literal]):
            return
        for other in list(min([self._with[literal] for literal in clause], key=len, default=())):
            if clause < other:
                self._remove(other)
        self._add(clause)


def _without_fixed(whole: Sum, true: Set[int]) -> Sum | None:
    """None if the fixed literals have decided it."""
    reached = sum([weight for weight, literal in whole.terms if literal in true])
    terms = [term for term in whole.terms if term[1] not in true and -term[1] not in true]
    if whole.modulus:
        rest = (whole.low - reached) % whole.modulus
        return Sum(whole.holds, terms, rest, rest, whole.modulus) if terms else None
    total = sum([weight for weight, _ in terms])
    low, high = max(0, whole.low - reached), min(total, whole.high - reached)
    return Sum(whole.holds, terms, low, high) if low <= high and (low, high) != (0, total) else None


def _resolvents(variable: int, positive: Iterable[Clause], negative: Iterable[Clause]) -> Iterator[Clause]:
    rests = [clause - {-variable} for clause in negative]
    for clause in positive:
        rest = clause - {variable}
        opposite = {-literal for literal in rest}
        yield from [rest | other for other in rests if opposite.isdisjoint(other)]


def _contradict(clauses: list[Clause]) -> bool:
    """Whether unit propagation, and then a truth table, shows that they have no solution."""
    while units := {literal for clause in clauses if len(clause) == 1 for literal in clause}:
        false = {-literal for literal in units}
        if not false.isdisjoint(units):
            return True
        clauses = [clause - false for clause in clauses if units.isdisjoint(clause)]
    variables = set(map(abs, frozenset().union(*clauses)))
    if len(variables) > MOST_TABULATED:
        return not all(clauses)
    rows = everywhere = (1 << (1 << len(variables))) - 1
    columns = dict(zip(variables, _columns(len(variables)), strict=True))
    for clause in clauses:
        holds = 0
        for literal in clause:
            holds |= columns[literal] if literal > 0 else everywhere ^ columns[-literal]
        rows &= holds
    return not rows


@cache
def _columns(count: int) -> list[int]:
    """The truth table of each of so many variables, with a bit for each row."""
    everywhere = (1 << (1 << count)) - 1
    return [everywhere // ((1 << (1 << place)) + 1) for place in range(count)]
