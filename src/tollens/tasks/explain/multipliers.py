"""How often to take each row so that their sum cannot hold: by its size (Farkas), or by a remainder."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import inf, lcm
from typing import NamedTuple, TypeAlias

from tollens.cnf.evidence import Congruence
from tollens.cnf.linear import LinearSystem, Terms
from tollens.engine.reasoners.linear.equations import Equations
from tollens.engine.reasoners.observer import FALSE, TRUE
from tollens.engine.reasoners.simplex.driver import Driver

Supports: TypeAlias = Mapping[int, frozenset[int]]  # the literals that hold, each with the rules behind it

MOST_TICKS = 30_000_000
LARGEST_NUMBER = 2**53  # that the linear program can be told of
LARGEST_DENOMINATOR = 10_000
NEGLIGIBLE = 1e-7


class Premise(NamedTuple):
    """By these rules, or with none by the domains, the terms come to at most the bound."""

    terms: Terms
    bound: int
    rules: frozenset[int]


class Refutation(NamedTuple):
    """The premises' terms cancel, and their bounds add up to less than 0.

    With a modulus they are equations. It then divides the sum of their terms, and not that of their bounds.
    """

    parts: Sequence[tuple[Premise, int]]
    modulus: int | None = None

    def left_over(self) -> dict[int, int]:
        total: Counter[int] = Counter()
        for premise, times in self.parts:
            for column, factor in premise.terms:
                total[column] += times * factor
        return {
            c: factor for c, factor in total.items() if (factor % self.modulus if self.modulus else factor)
        }

    def holds(self) -> bool:
        bound = sum([times * premise.bound for premise, times in self.parts])
        return not self.left_over() and (bool(bound % self.modulus) if self.modulus else bound < 0)


def refute_by_adding(system: LinearSystem, supports: Supports) -> Refutation | None:
    for find in _by_size, _by_remainder:
        if (found := find(system, supports)) and found.holds():
            return found
    return None


def _by_size(system: LinearSystem, supports: Supports) -> Refutation | None:
    """Each rule may give way by a common amount. The duals of the least amount favour sums of few rules."""
    program, premises = Driver(), [each for each in _premises(system, supports) if _fits(each, system)]
    columns = dict.fromkeys([column for premise in premises for column, _ in premise.terms], 0)
    for column in columns:
        columns[column] = program.add_column(*system.columns[column], 0)
    leeway = program.add_column(0, LARGEST_NUMBER, 1)
    for terms, bound, rules in premises:
        row = [(columns[column], float(factor)) for column, factor in terms]
        program.add_row(row + [(leeway, -len(rules))] * bool(rules), -inf, bound)
    program.solve(MOST_TICKS)
    parts = [part for part in zip(premises, _whole(program.multipliers()), strict=True) if part[1]]
    for column, factor in Refutation(parts).left_over().items():
        sign = -1 if factor > 0 else 1
        parts.append(
            (Premise(((column, sign),), sign * system.columns[column][sign > 0], frozenset()), abs(factor))
        )
    return Refutation(parts)


def _premises(system: LinearSystem, supports: Supports) -> Iterator[Premise]:
    columns: set[int] = set()
    for terms, bound, conditions in system.rows:
        if all([literal in supports for literal in conditions]):  # noqa: C419
            columns.update([column for column, _ in terms])
            yield Premise(terms, bound, _behind(conditions, supports))
    for column, bound, literal in [rung for rung in system.rungs if rung.column in columns]:
        if literal in supports:
            yield Premise(((column, -1),), -bound, supports[literal])
        elif -literal in supports:
            yield Premise(((column, 1),), bound - 1, supports[-literal])


def _behind(literals: Sequence[int], supports: Supports) -> frozenset[int]:
    return frozenset[int]().union(*[supports[literal] for literal in literals])


def _fits(premise: Premise, system: LinearSystem) -> bool:
    sizes = [abs(factor) * max(1, *map(abs, system.columns[column])) for column, factor in premise.terms]
    return sum(sizes) + abs(premise.bound) < LARGEST_NUMBER


def _whole(weights: Sequence[float]) -> list[int]:
    """Small numbers in about the same proportions, and 0 for any that is not positive."""
    floor = NEGLIGIBLE * max([weight for weight in weights if 0 < weight < inf], default=1)
    counted = {weight for weight in weights if floor < weight < inf}
    unit = min(counted, default=1)
    ratios = {weight: Fraction(weight / unit).limit_denominator(LARGEST_DENOMINATOR) for weight in counted}
    scale = min(lcm(*[ratio.denominator for ratio in ratios.values()]), LARGEST_DENOMINATOR)
    return [round(scale * ratios.get(weight, 0)) for weight in weights]


def _by_remainder(system: LinearSystem, supports: Supports) -> Refutation | None:
    equations = Equations(system)
    values = [TRUE if each in supports else FALSE * (-each in supports) for each in equations.observed]
    found = equations.review(bytes(values), False).evidence
    if not isinstance(found, Congruence) or not found.modulus:
        return None
    parts = []
    for (row, opposite), times in found.equations:
        terms, total, conditions = system.rows[row]
        parts.append(
            (Premise(terms, total, _behind(conditions + system.rows[opposite].conditions, supports)), times)
        )
    for column, factor in Refutation(parts, found.modulus).left_over().items():
        variable = system.variables[column]
        literal = variable if variable in supports else -variable
        parts.append((Premise(((column, 1),), int(literal > 0), supports[literal]), -factor))
    return Refutation([_upright(*part, found.modulus) for part in parts], found.modulus)


def _upright(equation: Premise, times: int, modulus: int) -> tuple[Premise, int]:
    """The same modulo the number, with a total and a multiplier that are not negative."""
    if equation.bound < 0:
        terms = tuple([(column, -factor) for column, factor in equation.terms])
        equation, times = Premise(terms, -equation.bound, equation.rules), -times
    return equation, times % modulus
