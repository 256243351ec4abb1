"""Confirms that narrowing a domain lost no solution.

The compiler works backwards, from a constraint to its variables. This works forwards: it holds a variable to
the values that were dropped, and finds by interval arithmetic that the constraint then fails.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias

from tollens.circuit.gates import Circuit, Kind
from tollens.circuit.terms import Deduction, Term

Interval: TypeAlias = tuple[int, int]
Domains: TypeAlias = dict[Term, Sequence[int]]


def fault_in_narrowing(
    circuit: Circuit, deductions: Iterable[Deduction], narrowed: Mapping[Term, Sequence[int]]
) -> str | None:
    """Why the deductions do not lead from the declared domains to the narrowed ones, or None if they do."""
    required = _required(circuit)
    domains: Domains = {}
    for literal, relation, steps in deductions:
        if literal not in required:
            return f"a '{relation.operator}' relation is taken for granted, but is not required"
        judge = _Judge(relation, literal > 0, domains)
        for variable, kept in steps:
            for low, high in _dropped(domains.get(variable, variable.constants), kept):
                if not judge.rules_out(variable, low, high):
                    return f"the values {low}..{high} are dropped, but the constraint allows one of them"
            judge.narrow(variable, kept)
    for variable, kept in narrowed.items():
        for low, high in _dropped(domains.get(variable, variable.constants), kept):
            return f"the values {low}..{high} are dropped for no reason"
    return None


def _required(circuit: Circuit) -> set[int]:
    found: set[int] = set()
    pending = circuit.required_units()
    while pending:
        if (literal := pending.pop()) not in found:
            found.add(literal)
            if literal > 0 and circuit.kind(literal) == Kind.AND:
                pending += circuit.operands_of(literal)
    return found


def _dropped(before: Sequence[int], kept: Sequence[int]) -> Iterator[Interval]:
    """Each stretch of the old values that holds no kept one. Neither need be small enough to list."""
    dense = kept[-1] - kept[0] + 1 == _size(kept)
    gaps = [] if dense else [(a + 1, b - 1) for a, b in pairwise(kept)]
    for low, high in (before[0], kept[0] - 1), *gaps, (kept[-1] + 1, before[-1]):
        if isinstance(before, range):
            low, high = max(low, before[0]), min(high, before[-1])
            if low <= high:
                yield low, high
        elif inside := before[bisect_left(before, low) : bisect_right(before, high)]:
            yield inside[0], inside[-1]


def _size(values: Sequence[int]) -> int:
    return (values[-1] - values[0]) // values.step + 1 if isinstance(values, range) else len(values)


class _Judge:
    """One relation. Only the operands that a variable occurs in are worked out again for it."""

    def __init__(self, relation: Term, holds: bool, domains: Domains) -> None:
        self._relation = relation
        self._holds = holds
        self._domains = domains
        linear = relation.operator in ("not negative", "zero")
        self._items = relation.operands[0].operands if linear else relation.operands
        self._sum = relation.operands[0].constants if linear else ()
        self._places: dict[Term, list[int]] = defaultdict(list)
        for at, item in enumerate(self._items):
            for variable in _variables_in(item):
                self._places[variable].append(at)
        known: dict[Term, Interval] = {}
        self._bounds = [_interval(item, domains, known) for item in self._items]
        self._total = _sum(self._sum, self._bounds) if linear else (0, 0)
        self._taken = Counter([low for low, high in self._bounds if low == high])

    def narrow(self, variable: Term, kept: Sequence[int]) -> None:
        self._domains[variable] = kept
        changed = self._changed({}, variable)
        self._total = self._total_with(changed)
        for at, (low, high) in changed.items():
            self._taken[low] += low == high and self._bounds[at] != (low, high)
            self._bounds[at] = low, high

    def rules_out(self, variable: Term, low: int, high: int) -> bool:
        if self._fails(variable, low, high):
            return True
        # Values that go for different reasons, such as those of several neighbours, may lie side by side.
        values = self._domains.get(variable, variable.constants)
        if isinstance(values, range):
            values = range(low, high + 1)
        else:
            values = values[bisect_left(values, low) : bisect_right(values, high)]
        return all(self._fails(variable, value, value) for value in values)

    def _changed(self, known: dict[Term, Interval], variable: Term) -> dict[int, Interval]:
        return {at: _interval(self._items[at], self._domains, known) for at in self._places[variable]}

    def _total_with(self, changed: Mapping[int, Interval]) -> Interval:
        low, high = self._total
        for at, new in changed.items() if self._sum else ():
            (a, b), (c, d) = (
                sorted([self._sum[at] * end for end in ends]) for ends in (self._bounds[at], new)
            )
            low, high = low + c - a, high + d - b
        return low, high

    def _fails(self, variable: Term, low: int, high: int) -> bool:
        changed = self._changed({variable: (low, high)}, variable)
        least, most = self._total_with(changed)
        constants = self._relation.constants
        match self._relation.operator, self._holds:
            case "not negative", holds:
                return most < 0 if holds else least >= 0
            case "zero", holds:
                return not least <= 0 <= most if holds else least == most == 0
            case "distinct", True:
                return any(
                    a == b and self._taken[a] > (self._bounds[at] == (a, b)) for at, (a, b) in changed.items()
                )
            case "table", True:
                return not any(self._may_match(row, changed) for row in constants)
            case "table", False:
                bounds = [changed.get(at, each) for at, each in enumerate(self._bounds)]
                return any(bounds == [(value, value) for value in row] for row in constants)
            case "cycle", True:
                return len(constants) > 1 and any(
                    ends == (constants[at],) * 2 for at, ends in changed.items()
                )
        return False

    def _may_match(self, row: Sequence[int], changed: Mapping[int, Interval]) -> bool:
        if not all(low <= row[at] <= high for at, (low, high) in changed.items()):
            return False
        return all(
            low <= value <= high and (item.operator != "variable" or value in self._values(item))
            for item, (low, high), value in zip(self._items, self._bounds, row, strict=True)
        )

    def _values(self, variable: Term) -> Sequence[int]:
        return self._domains.get(variable, variable.constants)


def _variables_in(term: Term) -> list[Term]:
    seen, pending = {term}, [term]
    while pending:
        fresh = set(pending.pop().operands) - seen
        seen |= fresh
        pending += fresh
    return [each for each in seen if each.operator == "variable"]


def _interval(term: Term, domains: Domains, known: dict[Term, Interval]) -> Interval:
    if term not in known:
        if term.operator == "variable":
            values = domains.get(term, term.constants)
            known[term] = values[0], values[-1]
        else:
            known[term] = _apply(term, [_interval(operand, domains, known) for operand in term.operands])
    return known[term]


def _apply(term: Term, operands: Sequence[Interval]) -> Interval:
    match term.operator, operands:
        case "bits", _:
            return 0, 2 ** len(term.constants) - 1
        case "sum", _:
            return _sum(term.constants, operands)
        case "max", _:
            return max(low for low, _ in operands), max(high for _, high in operands)
        case "choice", _:
            return min(low for low, _ in operands), max(high for _, high in operands)
        case "abs", [(low, high)]:
            return max(0, low, -high), max(-low, high)
        case "product", [left, right]:
            corners = [a * b for a in left for b in right]
            is_square = term.operands[0] is term.operands[1]
            return max(0, min(corners)) if is_square else min(corners), max(corners)
        case "quotient", [(low, high), (least, most)]:
            return low // most, high // least
        case "remainder", [(_, high), (_, most)]:
            return 0, min(high, most - 1)
    raise ValueError(f"a '{term.operator}' is no integer")


def _sum(constants: Sequence[int], operands: Sequence[Interval]) -> Interval:
    *coefficients, low = constants
    high = low
    for coefficient, (a, b) in zip(coefficients, operands, strict=True):
        low, high = low + min(coefficient * a, coefficient * b), high + max(coefficient * a, coefficient * b)
    return low, high
