"""Solving as a person would: a small deduction at a time, the easiest first."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from tollens.base.drawing import Drawn
from tollens.circuit.gates import TRUE
from tollens.tasks.cell import Cell
from tollens.tasks.explain.cells import Equalities, shown_cells
from tollens.tasks.explain.chains import Chains
from tollens.tasks.explain.clues import places_stated
from tollens.tasks.explain.derivations import Derivations
from tollens.tasks.explain.forced import possible_values
from tollens.tasks.explain.results import FAILED_LITERAL, LEVELS, PROPAGATION, SEARCH, Fact, Hints, HintStep
from tollens.tasks.explain.rules import Rulebook
from tollens.tasks.explain.shrinking import shrink
from tollens.tasks.explain.unveiling import Told, unveiled
from tollens.tasks.explain.wording import spelled

MOST_SUPPOSED = 64  # a number with a wider range does not have its values ruled out one by one
MOST_SEARCHED = 12  # deductions that are compared when only search is left


class _Deduction(NamedTuple):
    level: str
    basis: list[int]  # rules, and literals that are known


def find_hints(book: Rulebook, result: Hints, every: bool, found: Callable[[HintStep], None] | None) -> None:
    book.search.deeply(book.problem.check_pictures)
    book.demand_optimum()
    if not book.session.solve(book.rules):
        result.status = "unsat"
        return
    finder = _HintFinder(book)
    for step in islice(finder.steps(), None if every else 1):
        result.steps.append(step)
        if found:
            found(step)
    if every or not result.steps:
        result.grade = max([step.level for step in result.steps], key=LEVELS.index, default=None)
        result.open = finder.open
        result.solutions = [] if finder.open else [finder.solution]
    if isinstance(finder.solution, Drawn) and (easel := book.problem.easel):
        result._unveiling = unveiled(book, easel.arguments, finder.solution.pictures, finder.told)
    result.status = "sat"


class _HintFinder:
    """Facts are CNF literals. Each holds in `solution`, which the source has confirmed."""

    def __init__(self, book: Rulebook) -> None:
        self.book, session = book, book.session
        self.solution = book.judge().shown()
        cells, _ = book.search.deeply(lambda: shown_cells(book.expansion))
        survey = possible_values(session, cells, book.rules, lambda: book.judge().shown(), lambda _: 2)
        forced = {cell: values[0] for cell, values in survey if len(values) == 1}
        self.open = [cell.name for cell in cells if cell not in forced]

        self.facts: dict[int, list[Fact]] = defaultdict(list)
        self.about: dict[Cell, list[int]] = defaultdict(list)  # the facts on each forced cell
        equalities = Equalities(session)
        for (cell, value), literal in zip(forced.items(), equalities(forced.items()), strict=True):
            self.facts[literal].append(self._fact(cell, value, True))
            self.about[cell].append(literal)
        self.unknown = dict.fromkeys(self.facts)
        wrong = [(c, v) for c in cells for v in c.choices(MOST_SUPPOSED) if v != c.read(self.solution)]
        for (cell, value), literal in zip(wrong, equalities(wrong), strict=True):
            self.facts.setdefault(-literal, [self._fact(cell, value, False)])
            if cell in forced:
                self.about[cell].append(-literal)

        # A rule that just states a value is a given: it is known from the start, and is no step.
        stated, givens = session.compiling(lambda: self._givens(forced))
        self.rules = [rule for rule in book.rules if rule not in stated]
        self.known: list[int] = []
        self.derivations = book.search.deeply(lambda: Derivations(book.lowering.literals, self.rules))
        for literal in equalities(givens):
            self._learn(literal)
        # This engine never searches, so it learns no clause that would make a hard step look easy.
        self.prober = book.search.plain_engine()
        self.prober.add_clauses(book.lowering.literals)
        for literal in book.search.deeply(self._restated):
            self._learn(literal)
        self.told = [Told(self.known.copy())]

    def _restated(self) -> list[int]:
        """Values that a clue gives in other words: a row at a time, or by way of a `let`."""
        variables = {declaration.name for declaration in self.book.expansion.declarations}
        found: list[int] = []
        for rule in self.rules:
            _, follows = self.prober.consequences([rule])
            facts = [each for each in follows if each in self.unknown]
            # A `let` may name a whole formula, whose consequences are real deductions.
            if facts and (names := places_stated(self.book, rule)):
                found += facts if len(facts) == 1 or variables.issuperset(names) else []
        return list(dict.fromkeys(found))

    def _givens(self, forced: dict[Cell, Any]) -> tuple[set[int], list[tuple[Cell, Any]]]:
        circuit, build = self.book.circuit, self.book.lowering.build
        values = {pair: circuit.resolve(pair[0].equals(build, pair[1])) for pair in forced.items()}
        rules = {rule: circuit.resolve(circuit.any_of(clause)) for rule, clause in self.book.clause.items()}
        both = {*values.values()} & {TRUE, *rules.values()}
        return {r for r in rules if rules[r] in both}, [pair for pair in values if values[pair] in both]

    def _fact(self, cell: Cell, value: Any, equal: bool) -> Fact:
        if isinstance(value, bool):
            return Fact("not " * (value != equal) + cell.name, cell.name, value == equal)
        text = f"{cell.name} {'=' if equal else '!='} {spelled(value, self.book.expansion.names)}"
        return Fact(text, cell.name, value, equal)

    def steps(self) -> Iterator[HintStep]:
        while self.unknown:
            self.book.search.time_left()
            for literal, support in self.derivations:
                if literal in self.unknown:
                    basis = self._trimmed(literal, _Deduction(PROPAGATION, sorted(support)))
                    follows = set(self.prober.propagate(basis) or ())
                    also = [other for other in self.unknown if other in follows or other == literal]
                    yield self._step(also, _Deduction(PROPAGATION, basis))
                    break
            else:
                yield from self._break_through()

    def _break_through(self) -> Iterator[HintStep]:
        """Gather harder deductions until a value follows, then tell only those that it needs."""
        gathered: dict[int, _Deduction] = {}
        reached = None
        while reached is None:
            for literal, deduction in self._harder([*self.rules, *self.known, *gathered]):
                gathered[literal] = deduction
                follows = set(self.prober.propagate([*self.rules, *self.known, *gathered]) or ())
                if reached := next(
                    (goal for goal in (literal, *self.unknown) if self._is_due(goal, follows)), None
                ):
                    break
        needed = {reached}
        if reached not in gathered:
            state, goal = [*self.rules, *self.known], reached
            needed = set(
                shrink(list(gathered), lambda some: some if self._gives(state + some, goal) else None)
            )
            assert needed, "propagation alone had given all that it could"
        for literal in reversed(gathered):
            if literal in needed:
                gathered[literal].basis[:] = self._trimmed(literal, gathered[literal])
                needed.update(gathered[literal].basis)
        for literal, deduction in gathered.items():
            if literal in needed:
                yield self._step([literal], deduction)

    def _is_due(self, literal: int, follows: set[int]) -> bool:
        return literal in self.unknown and literal in follows

    def _harder(self, state: list[int]) -> list[tuple[int, _Deduction]]:
        """Facts that propagation does not give, the easiest first. There is one while a value is unknown."""
        settled = set(self.prober.propagate(state) or ())
        found = []
        for literal in self.facts:
            if literal not in settled and self.prober.propagate([*state, -literal]) is None:
                core = set(self.prober.core())
                found.append((literal, _Deduction(FAILED_LITERAL, [each for each in state if each in core])))
            self.book.search.time_left()
        if not found:
            by_cell = sorted(
                [[each for each in facts if each not in settled] for facts in self.about.values()], key=len
            )
            for literal in islice((each for facts in by_cell for each in facts), MOST_SEARCHED):
                basis = self.book.refute(state, [-literal])
                assert basis is not None, "the cell is forced"
                found.append((literal, _Deduction(SEARCH, basis)))
        return sorted(found, key=lambda each: len(each[1].basis))

    def _clash(self, assumed: Sequence[int], given: Sequence[int]) -> list[int] | None:
        """As `Rulebook.refute`, by propagation alone."""
        return list(assumed) if self.prober.propagate([*given, *assumed]) is None else None

    def _trimmed(self, literal: int, deduction: _Deduction) -> list[int]:
        refute = self.book.refute if deduction.level == SEARCH else self._clash
        if deduction.level == PROPAGATION:
            return shrink(deduction.basis, lambda basis: basis if self._gives(basis, literal) else None)
        return shrink(deduction.basis.copy(), lambda basis: refute(basis, [-literal]))

    def _gives(self, basis: list[int], literal: int) -> bool:
        return literal in (self.prober.propagate(basis) or ())

    def _step(self, literals: Sequence[int], deduction: _Deduction) -> HintStep:
        basis = set(deduction.basis)
        step = HintStep(
            [fact for literal in literals for fact in self.facts[literal]],
            deduction.level,
            self.book.reasons(basis.intersection(self.book.clause)),
            [facts[0] for literal, facts in self.facts.items() if literal in basis],
        )
        if deduction.level == FAILED_LITERAL:
            step = step._replace(chain=self._chains.from_supposing(-literals[0], deduction.basis))
        self.told.append(Told(literals, [literal for literal in deduction.basis if literal in self.facts]))
        for literal in literals:
            self._learn(literal)
        return step

    @cached_property
    def _chains(self) -> Chains:
        return Chains(self.book, self.derivations, self.facts)

    def _learn(self, literal: int) -> None:
        self.unknown.pop(literal, None)
        self.known.append(literal)
        self.derivations.assume(literal)
