"""Looks for a comparison that cannot hold, given the equations and the Booleans that hold now."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tollens.cnf.polynomials import (
    ONE,
    Cancellation,
    Combination,
    Contradiction,
    Polynomial,
    PolynomialSystem,
    Sign,
    Squeeze,
    weighted_sum,
)
from tollens.engine.reasoners.algebra.rewriting import (
    TICKS_A_STEP,
    Effort,
    Exhausted,
    Form,
    Rule,
    divide,
    rewrite,
    rule_of_fact,
)
from tollens.engine.reasoners.algebra.signs import highest, impossible
from tollens.engine.reasoners.observer import TRUE, Review

MOST_STEPS = 50_000  # of one review
MOST_REMEMBERED = 10_000


class Statement(NamedTuple):
    """A fact, multiplied out. Its own conditions are among those of the form."""

    fact: int
    form: Form


class Division(NamedTuple):
    """A residue of the system, multiplied out."""

    residue: int
    remainder: Form
    divisor: Form


class _Refuted(Exception):
    def __init__(self, conditions: frozenset[int], evidence: Contradiction) -> None:
        self.lemma = sorted([-literal for literal in conditions])
        self.evidence = evidence


class Identities:
    """Has the search decide what it observes first, until that leads to an assignment with no fault.

    It then leaves the search alone for twice as long as the last time.
    """

    def __init__(
        self,
        system: PolynomialSystem,
        statements: Sequence[Statement],
        divisions: Sequence[Division],
        flags: Mapping[int, Sequence[int]],
    ) -> None:
        """`flags` has, by Boolean variable, the facts that give it each value."""
        self._system = system
        self._statements = statements
        self._divisions = divisions
        self._values = [rule_of_fact(system, fact, flag) for flag, facts in flags.items() for fact in facts]
        needs = [each.conditions for each in self._values] + [each.form.conditions for each in statements]
        needs += [each.remainder.conditions | each.divisor.conditions for each in divisions]
        self.observed = list(dict.fromkeys([abs(literal) for each in needs for literal in sorted(each)]))
        self._decisions = [-variable for variable in self.observed]
        self._faultless: set[bytes] = set()
        self._pause = self._paused = 0  # in returns to the assumptions

    def review(self, values: bytes, decided: bool) -> Review:
        effort = Effort(MOST_STEPS)
        if values not in self._faultless:
            true = {v if x == TRUE else -v for v, x in zip(self.observed, values, strict=True) if x}
            try:
                self._examine(true, effort)
            except _Refuted as refuted:
                self._paused = 0
                return Review(TICKS_A_STEP * effort.steps, refuted.lemma, refuted.evidence, self._decisions)
            except Exhausted:
                pass
            if len(self._faultless) < MOST_REMEMBERED:
                self._faultless.add(values)
        if self._paused:
            self._paused -= not decided
        elif all(values):
            self._paused = self._pause = 2 * self._pause + 1
        return Review(TICKS_A_STEP * (effort.steps + 3), decisions=() if self._paused else self._decisions)

    def _examine(self, true: set[int], effort: Effort) -> None:
        """The fewer kinds of premise it uses, the stronger the lemma."""
        effort.spend(len(self._statements) + len(self._values))
        statements = [each for each in self._statements if each.form.conditions <= true]
        divisions = [each for each in self._divisions if each.remainder.conditions <= true]
        divisions = [each for each in divisions if each.divisor.conditions <= true]
        values = [rule for rule in self._values if rule.conditions <= true]
        _Examination(self._system, [], effort).run(statements, divisions)
        if values:
            _Examination(self._system, values, effort).run(statements, divisions)


class _Examination:
    def __init__(self, system: PolynomialSystem, rules: Sequence[Rule], effort: Effort) -> None:
        self._system = system
        self._rules = list(rules)  # each has been rewritten by those before it
        self._effort = effort

    def run(self, statements: Sequence[Statement], divisions: Sequence[Division]) -> None:
        equations = [each for each in statements if self._sign(each) is Sign.ZERO]
        others = [each for each in statements if self._sign(each) is not Sign.ZERO]
        others = [self._tested(each) for each in others]
        known = len(self._rules)
        equations.sort(key=lambda each: (_solved(each.form) is None, len(each.form.terms)))
        equations = [self._assume(each) for each in equations]
        for step in self._add_inequalities, lambda _: self._cancel_remainders(divisions):
            if len(self._rules) > known:
                others, known = [self._tested(each) for each in others], len(self._rules)
            step(others)
        if len(self._rules) > known:
            self._add_inequalities([self._tested(each) for each in others + equations])

    def _sign(self, statement: Statement) -> Sign:
        return self._system.facts[statement.fact].sign

    def _reduced(self, form: Form) -> Form:
        self._effort.spend(1 + len(self._rules) // 4)
        for rule in self._rules:
            form = rewrite(form, rule, self._effort)
        return form

    def _tested(self, statement: Statement) -> Statement:
        form = self._reduced(statement.form)
        self._refute(statement, [], form)
        return Statement(statement.fact, form)

    def _refute(self, first: Statement, others: Sequence[tuple[int, Polynomial]], total: Form) -> None:
        if squares := impossible(total, self._sign(first), self._system.ranges, self._effort):
            raise _Refuted(total.conditions, Contradiction(first.fact, others, total.added, *squares))

    def _add_inequalities(self, statements: Sequence[Statement]) -> None:
        """To each, the multiple of one other that takes that one's leading monomial out."""
        bounds = [
            each for each in statements if self._sign(each) is Sign.NOT_NEGATIVE and each.form.variables
        ]
        for first in bounds:
            self._effort.spend(1 + len(bounds) // 8)
            for fact, form in bounds:
                if fact == first.fact or not first.form.variables >= form.variables:
                    continue
                left, factor = self._divided(first.form, form)
                if not factor or highest(weighted_sum([(-1, factor)]), self._system.ranges) > 0:
                    continue
                conditions = first.form.conditions | form.conditions
                total = Form(left, 0, conditions, (*first.form.parts, (form.added, factor)))
                self._refute(first, [(fact, factor)], total)
                if not left:
                    proof = Squeeze(first.fact, [(fact, factor)], total.added)
                    self._add_rule(Form(first.form.terms, 0, conditions, ((proof, ONE), *first.form.parts)))

    def _divided(self, form: Form, by: Form) -> tuple[Polynomial, Polynomial]:
        """What is left of the one, and the multiple of the other that was added to it."""
        left = dict(form.terms)
        return left, divide(left, 0, Rule(max(by.terms), by.terms, 0, frozenset(), 0), self._effort)

    def _add_rule(self, zero: Form) -> None:
        """Its parts add up to its terms."""
        zero = self._reduced(zero)
        if zero.variables:
            variable = _solved(zero)
            lead = max(zero.terms) if variable is None else (variable,)
            self._rules.append(Rule(lead, zero.terms, zero.modulus, zero.conditions, zero.added))

    def _assume(self, equation: Statement) -> Statement:
        fact, form = tested = self._tested(equation)
        self._add_rule(Form(form.terms, form.modulus, form.conditions, ((fact, ONE), *form.parts)))
        return tested

    def _cancel_remainders(self, divisions: Sequence[Division]) -> None:
        """Remainders are grouped by what is left of them after taking out multiples of their divisor."""
        seen: dict[object, tuple[int, Form, Polynomial]] = {}
        for number, given, by in divisions:
            remainder, divisor = self._reduced(given), self._reduced(by)
            if not divisor.terms:
                continue
            left, taken = self._divided(remainder, divisor)
            key = frozenset(self._system.residues[number].divisor.items()), frozenset(left.items())
            other: int | None = None
            if not left or not (divisor.variables or any(left)):
                theirs, their_taken = Form({}, 0), Polynomial()
            elif key in seen:
                other, theirs, their_taken = seen[key]
            else:
                seen[key] = number, remainder, taken
                continue
            multiplier = weighted_sum([(-1, taken), (1, their_taken)])
            difference = Combination((*remainder.parts, (theirs.added, {(): -1})), 0)
            proof = Cancellation(number, other, left.get((), 0), multiplier, difference, divisor.added)
            conditions = remainder.conditions | divisor.conditions | theirs.conditions
            self._add_rule(Form(multiplier, 0, conditions, ((proof, ONE),)))


def _solved(form: Form) -> int | None:
    """A number that the equation gives in terms of the others."""
    uses = Counter([variable for monomial in form.terms for variable in monomial])
    alone = [(each, form.terms.get((each,), 0)) for each, count in uses.items() if count == 1 and ~each & 1]
    units = [each for each, factor in alone if (factor & 1 if form.modulus else abs(factor) == 1)]
    return max(units, default=None)
