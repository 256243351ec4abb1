"""phi * F for a phi that grows and shrinks: two counts for each clause take the place of a new clause-set."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import compress
from operator import neg, not_

from tollens.textbook.algebra import Clauses, in_order
from tollens.textbook.run import Event, Run


class Trail:
    """Clauses are known by their place in `clauses`. One that is not yet satisfied is called open."""

    def __init__(self, clauses: Clauses, run: Run) -> None:
        self.run = run
        self.clauses: list[tuple[int, ...]] = []
        self.occurrences: defaultdict[int, list[int]] = defaultdict(list)  # of each literal
        self.length: list[int] = []  # of each clause, without its false literals
        self.satisfied: list[int] = []  # how many true literals each clause has
        self.true: dict[int, int] = {}  # the true literals, oldest first, each with its level
        self.reason: dict[int, int | None] = {}  # the clause that forced a true literal
        self.level = 0
        self.conflict: int | None = None  # a clause whose literals are all false
        self._units: deque[int] = deque()
        self._watch = run.watch
        for clause in clauses:
            run.tick()
            self.add(clause)

    def add(self, literals: Iterable[int]) -> int:
        clause, number = tuple(dict.fromkeys(literals)), len(self.clauses)
        clashes = len(set(map(abs, clause))) < len(clause)
        self.clauses.append(clause)
        self.length.append(sum(-x not in self.true for x in clause))
        self.satisfied.append(clashes + sum(x in self.true for x in clause))
        for x in clause:
            self.occurrences[x].append(number)
        if self.length[number] <= 1 and not self.satisfied[number]:
            self._notice(number)
        return number

    # What is left of the formula

    @property
    def refuted(self) -> bool:
        return self.conflict is not None

    @property
    def settled(self) -> bool:
        return self.refuted or all(self.satisfied)

    def open_clauses(self) -> Iterator[tuple[tuple[int, ...], int]]:
        """Each with its length, which does not count the false literals that are still in the tuple."""
        return compress(zip(self.clauses, self.length, strict=True), map(not_, self.satisfied))

    def open_literals(self) -> set[int]:
        literals: set[int] = set().union(*compress(self.clauses, map(not_, self.satisfied)))
        literals.difference_update(map(neg, self.true))
        return literals

    def open_variables(self) -> list[int]:
        return in_order(set(map(abs, self.open_literals())))

    # Forwards

    def assign(self, literal: int, kind: str, reason: int | None = None) -> None:
        self.true[literal] = self.level
        self.reason[literal] = reason
        satisfied, length = self.satisfied, self.length
        for clause in self.occurrences[literal]:
            satisfied[clause] += 1
        for clause in self.occurrences[-literal]:
            length[clause] -= 1
            if not satisfied[clause] and length[clause] <= 1:
                self._notice(clause)
        if self._watch:
            self._watch(Event(kind, self.level, literal, reason))

    def decide(self, literal: int, kind: str = "decide") -> None:
        self.run.tick()
        self.run.counts["decisions"] += kind == "decide"
        self.level += 1
        self.assign(literal, kind)

    def propagate(self) -> None:
        """Unit propagation, up to the first conflict."""
        before = len(self.true)
        while self._units and self.conflict is None:
            clause = self._units.popleft()
            if not self.satisfied[clause]:
                [literal] = [x for x in self.clauses[clause] if -x not in self.true]
                self.assign(literal, "propagate", clause)
        self.run.counts["propagations"] += len(self.true) - before

    def _notice(self, clause: int) -> None:
        if self.length[clause] == 1:
            self._units.append(clause)
        elif self.conflict is None:
            self.conflict = clause

    # Backwards

    def report(self, step: Event) -> None:
        if self._watch:
            self._watch(step)

    def report_conflict(self) -> None:
        self.run.counts["conflicts"] += 1
        self.report(Event("conflict", self.level, clause=self.conflict))

    def undo(self, level: int) -> None:
        """Go back to the end of a lower level, where there was no conflict and nothing to propagate."""
        satisfied, length, true = self.satisfied, self.length, self.true
        while true:
            literal, its_level = true.popitem()
            if its_level <= level:
                true[literal] = its_level
                break
            for clause in self.occurrences[literal]:
                satisfied[clause] -= 1
            for clause in self.occurrences[-literal]:
                length[clause] += 1
        self.level, self.conflict = level, None
        self._units.clear()

    @contextmanager
    def supposing(self, literal: int) -> Iterator[None]:
        """Make a literal true for the length of a block, unwatched."""
        level, watch, self._watch = self.level, self._watch, None
        self.decide(literal, "suppose")
        yield
        self.undo(level)
        self._watch = watch
