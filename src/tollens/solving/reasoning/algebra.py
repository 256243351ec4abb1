"""Polynomials: which of the model's comparisons are worth watching once they are multiplied out."""

from collections import Counter, deque
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from math import gcd
from typing import Any, NamedTuple

from tollens.base.deep import recursive
from tollens.cnf.formula import Cnf
from tollens.cnf.polynomials import Fact, Polynomial, Sign, variables_of, weighted_sum
from tollens.compile.algebra import Comparison, PolynomialWriter
from tollens.compile.encoders import binary
from tollens.compile.integers.products import Circuitry
from tollens.compile.lowering import Lowering
from tollens.engine.reasoners.algebra.reviewer import Division, Identities, Statement
from tollens.engine.reasoners.algebra.rewriting import TICKS_A_STEP, Effort, Exhausted, Form, expand, form_of
from tollens.engine.reasoners.algebra.signs import impossible
from tollens.engine.reasoners.observer import Observer
from tollens.solving.reasoning.technique import Formula, Seat, Stall

STEPS_AN_ITEM = 8  # of those that the writer reads
# These two go by whether a polynomial is curved: one without a product of unknowns is seldom worth much.
MOST_STEPS = {False: 10_000, True: 400_000}  # to multiply one out
MOST_WASTED_STEPS = {False: 20_000, True: 800_000}  # in all, on those where nothing came of it
MOST_RESIDUES = 64  # of one number, and
MOST_CASES = 256  # of all those in a polynomial
MOST_WATCHED = 200  # comparisons, besides those that are settled; and Booleans; and remainders


class Algebra:
    def __init__(self, formula: Formula) -> None:
        self._lowering = formula.lowering
        self._study: _Study | None = None

    def study(self, stall: Stall) -> bool:
        lowering = self._lowering
        if lowering is None or not stall.options["algebra"]:
            return True
        build = lowering.build
        computes = build.arithmetic or any(isinstance(each, Circuitry) for each in build.derived)
        claims_sums = lowering.expansion.claims and 0 < len(build.comparisons) <= MOST_WATCHED
        if not (self._study or computes or claims_sums):
            return True
        self._study = self._study or _Study(lowering)
        return self._study.go_on(Effort(stall.budget / TICKS_A_STEP))

    def seats(self, options: Mapping[str, int], before: Sequence[Seat]) -> list[Seat]:
        study = self._study
        if study is None or not study.statements:
            return []
        reviewer = Identities(study.system, list(study.statements), list(study.divisions), study.flags)
        return [Seat(Observer(reviewer), "polynomials", self._confirm, "what its arithmetic computes")]

    def _confirm(self, cnf: Cnf, lemmas: Cnf, evidence: Any) -> None:
        from tollens.check.lemmas.polynomials import check_contradictions

        assert self._study
        recursive(check_contradictions)(self._study.system, lemmas, evidence)


class _Job(NamedTuple):
    run: Callable[[Effort], bool]  # tells whether it was of use
    curved: bool


class _Study:
    """A queue of jobs, so that a look that runs out of budget loses only the job in hand."""

    def __init__(self, lowering: Lowering) -> None:
        self._writer = PolynomialWriter(lowering)
        self.system = self._writer.system
        self.statements: list[Statement] = []
        self.divisions: list[Division] = []
        self.flags: dict[int, list[int]] = {}
        self._jobs: deque[_Job] = deque()
        self._queued = 0, 0, 0  # comparisons, residues and words
        self._wasted = {False: 0, True: 0}
        self._forms: dict[int, tuple[Comparison, Form]] = {}  # by gate
        self._watched: dict[int, tuple[Comparison, Form]] = {}
        self._compared: set[int] = set()  # variables
        self._stated: set[object] = set()
        self._residues: list[Division] = []  # not yet watched
        self._words: dict[object, Sequence[int]] = {}  # by normal form

    @recursive
    def go_on(self, effort: Effort) -> bool:
        postponed: list[_Job] = []
        try:
            while self._queue_news(effort):
                job = self._jobs.popleft()
                if self._wasted[job.curved] < MOST_WASTED_STEPS[job.curved] and not self._try(job, effort):
                    postponed.append(job)
                effort.spend(1)
        except Exhausted:
            finished = False
        else:
            finished = not postponed
        self._jobs += postponed
        self._watch_related()
        self._state_watched()
        return finished

    def _try(self, job: _Job, effort: Effort) -> bool:
        """False if it should be tried again with a larger budget."""
        share = Effort(min(MOST_STEPS[job.curved], effort.most_steps - effort.steps))
        try:
            useful, done = job.run(share), True
        except Exhausted:
            useful, done = False, share.most_steps == MOST_STEPS[job.curved]
        effort.steps += share.steps
        self._wasted[job.curved] += share.steps * (done and not useful)
        return done

    def _queue_news(self, effort: Effort) -> bool:
        if not self._jobs:
            writer = self._writer
            for size in writer.catch_up():
                effort.spend(STEPS_AN_ITEM * size)
            comparisons, residues, words = self._queued
            self._queued = len(writer.comparisons), len(self.system.residues), len(writer.words)
            for each in writer.comparisons[comparisons:]:
                self._queue(partial(self._normalise, each), each.polynomial)
            for at in range(residues, len(self.system.residues)):
                self._queue(partial(self._divide, at), self.system.residues[at].remainder)
            for bits in writer.words[words:]:
                self._queue(partial(self._sweep, bits), writer.word(bits))
        return bool(self._jobs)

    def _queue(self, run: Callable[[Effort], bool], polynomial: Polynomial) -> None:
        self._jobs.append(_Job(run, self._is_curved(polynomial)))

    def _expanded(self, polynomial: Polynomial, modulus: int, effort: Effort) -> Form:
        return expand(form_of(polynomial, modulus), self.system, self.system.definitions, effort)

    def _is_curved(self, polynomial: Polynomial) -> bool:
        return not self._writer.curved.isdisjoint(variables_of(polynomial))

    def _normalise(self, comparison: Comparison, effort: Effort) -> bool:
        self._compared |= variables_of(comparison.polynomial)
        form = self._expanded(comparison.polynomial, comparison.modulus, effort)
        settled = self._settle(comparison, form, effort)
        if not settled and len(form.terms) > 2:
            self._queue(partial(self._spell_out, comparison, form), comparison.polynomial)
            self._split(form)
        return settled

    def _split(self, form: Form, also: Collection[int] = ()) -> None:
        """Modulo a number that divides all its other terms, a few cases may settle a product."""
        factors = {variable for monomial in form.terms if len(monomial) > 1 for variable in monomial}
        modulus = gcd(*[factor for each, factor in form.terms.items() if each and factors.isdisjoint(each)])
        if (
            factors
            and not form.modulus
            and 1 < modulus <= MOST_RESIDUES
            and modulus ** len(factors) <= MOST_CASES
        ):
            for variable in sorted([each for each in factors.union(also) if ~each & 1]):
                self._writer.split(variable, modulus)

    def _spell_out(self, comparison: Comparison, form: Form, effort: Effort) -> bool:
        self._writer.spell_out(form.terms)
        spelt = expand(form, self.system, self.system.spellings, effort)
        return len(spelt.terms) < len(form.terms) and self._settle(comparison, spelt, effort)

    def _settle(self, comparison: Comparison, form: Form, effort: Effort) -> bool:
        """Whether it has only one possible value, which the reviewer will then find."""
        settled = bool(form.parts or not form.variables) and any(
            impossible(case, fact.sign, self.system.ranges, effort)
            for fact, case in [_case(comparison, form, holds) for holds in (True, False)]
        )
        self._forms[comparison.gate] = comparison, form
        if settled:
            self._watch(comparison, form)
            del self._forms[comparison.gate]
        elif self._is_curved(comparison.polynomial) and all(len(each) < 2 for each in form.terms):
            if form.variables and not self._is_curved(form.terms):
                self._writer.restate(form.terms, form.modulus, comparison.is_equation)
            self._watch(comparison, form)
        return settled

    def _divide(self, number: int, effort: Effort) -> bool:
        remainder, divisor, conditions = self.system.residues[number]
        forms = [self._expanded(each, 0, effort) for each in (remainder, divisor)]
        self._residues.append(Division(number, _given(forms[0], conditions), forms[1]))
        if self._compared.isdisjoint(own := variables_of(remainder)):  # as in `n * n % 4 in [0, 1]`
            self._split(forms[0], own)
        return False

    def _sweep(self, bits: Sequence[int], effort: Effort) -> bool:
        """Words with one normal form are compared, so that whatever is made of their bits is equal too."""
        form = self._expanded(self._writer.word(bits), 1 << len(bits), effort)
        first = self._words.setdefault((len(bits), frozenset(form.terms.items())), bits)
        if not form.variables:
            first = binary.constant(form.terms.get((), 0), len(bits))
        if first is not bits:
            self._writer.equate(first, bits)
        return first is not bits

    def _watch_related(self) -> None:
        """A product cancels by a Boolean, a remainder, a like comparison, or the same product elsewhere.

        Without any, as in factoring, nothing is watched.
        """
        forms = list(self._forms.values())
        products = Counter([each for _, form in forms for each in form.terms if len(each) > 1])
        links = [(each.is_equation, form.variables) for each, form in forms if len(form.variables) > 1]
        linked = Counter([variable for _, variables in links for variable in variables])
        equated = Counter([variable for is_equation, each in links if is_equation for variable in each])
        divided = set[int]().union(*[each.remainder.variables for each in self._residues + self.divisions])
        reach: set[int] = set()
        for comparison, form in forms:
            partners, own = equated if comparison.is_equation else linked, len(form.variables) > 1
            if self._is_curved(comparison.polynomial) and (
                comparison.gate in self._watched
                or any(each & 1 or each in divided or partners[each] > own for each in form.variables)
                or any(products[each] > 1 for each in form.terms)
            ):
                reach |= form.variables
                self._watch_within_limit(comparison, form)
        for _ in range(3):
            for comparison, form in forms:
                touches = comparison.is_equation and not reach.isdisjoint(form.variables)
                if touches or (len(form.variables) > 1 and reach >= form.variables):
                    reach |= form.variables
                    self._watch_within_limit(comparison, form)
        related = [each for each in self._residues if not reach.isdisjoint(each.remainder.variables)]
        for division in related[: MOST_WATCHED - len(self.divisions)]:
            self._residues.remove(division)
            self.divisions.append(division)
            self._watch_flags(division.remainder)
            remainder, divisor = division.remainder, division.divisor
            gap = weighted_sum([(1, divisor.terms), (-1, remainder.terms)], -1)
            parts = *divisor.parts, (remainder.added, weighted_sum([], -1))
            gaps = remainder, Form(gap, 0, remainder.conditions | divisor.conditions, parts)
            self.statements += map(Statement, self._writer.bounds[division.residue], gaps)

    def _watch_within_limit(self, comparison: Comparison, form: Form) -> None:
        if len(self._watched) < MOST_WATCHED:
            self._watch(comparison, form)

    def _watch(self, comparison: Comparison, form: Form) -> None:
        self._watched[comparison.gate] = comparison, form

    def _state_watched(self) -> None:
        """A comparison that the clauses require needs no literal. Any other is given one."""
        cases = list(self._writer.implications(self._watched))
        required = {gate for gate, _, conditions in cases if not conditions}
        for gate in [gate for gate in self._watched if gate not in required]:
            literal = self._writer.literal(gate)
            cases += (gate, True, (literal,)), (gate, False, (-literal,))
        for gate, holds, conditions in cases:
            comparison, form = self._watched[gate]
            if (key := (gate, holds, conditions, len(form.terms))) not in self._stated:
                self._stated.add(key)
                fact, case = _case(comparison, form, holds)
                number = self.system.add_fact(fact._replace(conditions=conditions))
                self.statements.append(Statement(number, _given(case, conditions)))
                self._watch_flags(form)

    def _watch_flags(self, form: Form) -> None:
        for flag in sorted(form.variables):
            if flag & 1 and flag not in self.flags and len(self.flags) < MOST_WATCHED:
                literal = self._writer.literal(self._writer.gate_of(flag))
                values = Fact({(flag,): 1}, 0, (-literal,)), Fact({(flag,): 1, (): -1}, 0, (literal,))
                self.flags[flag] = [self.system.add_fact(fact) for fact in values]


def _case(comparison: Comparison, form: Form, holds: bool) -> tuple[Fact, Form]:
    """What a comparison says if it holds, or if it fails."""
    _, polynomial, modulus, is_equation = comparison
    if is_equation:
        return Fact(polynomial, modulus, sign=Sign.ZERO if holds else Sign.NOT_ZERO), form
    if not holds:
        polynomial = weighted_sum([(-1, polynomial)], -1)
        form = Form(weighted_sum([(-1, form.terms)], -1), 0, form.conditions, ((form.added, {(): -1}),))
    return Fact(polynomial, sign=Sign.NOT_NEGATIVE), form


def _given(form: Form, conditions: Sequence[int]) -> Form:
    return Form(form.terms, form.modulus, form.conditions.union(conditions), form.parts)
