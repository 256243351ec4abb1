"""Finds "at most k" where it is written out, as a clause against each k + 1 of some literals."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from math import comb
from typing import NamedTuple

from tollens.cnf.formula import Cnf

LONGEST_CLAUSE = 6


class Threshold(NamedTuple):
    literals: list[int]
    most: int
    clauses: list[tuple[int, ...]]


def thresholds_in(cnf: Cnf) -> list[Threshold]:
    """Those with k from 2 up, and then as thresholds of their own the other clauses over their variables."""
    clauses = dict.fromkeys([tuple(sorted(set(each))) for each in cnf if 2 <= len(each) <= LONGEST_CLAUSE])
    found = list(_grown([clause for clause in clauses if len(set(map(abs, clause))) == len(clause) > 2]))
    variables = {abs(literal) for each in found for literal in each.literals}
    covered = {clause for each in found for clause in each.clauses}
    return found + [
        Threshold([-literal for literal in clause], len(clause) - 1, [clause])
        for clause in (clauses if found else ())
        if clause not in covered and len(variables.intersection(map(abs, clause))) == len(clause)
    ]


def _grown(clauses: list[tuple[int, ...]]) -> Iterator[Threshold]:
    completions = defaultdict(set)  # the literals that make a clause of each part of one
    for clause in clauses:
        for at, literal in enumerate(clause):
            completions[clause[:at] + clause[at + 1 :]].add(literal)
    covered: set[tuple[int, ...]] = set()
    work = 8 * len(clauses)  # thresholds that overlap could otherwise list the same clauses again and again
    for clause in clauses:
        if clause in covered or len(completions[clause[1:]]) < 2 or work < 0:
            continue
        members, most = list(clause), len(clause) - 1
        for candidate in sorted(completions[clause[1:]].difference(clause)):
            if all(candidate in completions.get(part, ()) for part in combinations(members, most)):
                members = sorted([*members, candidate])
        if len(members) > len(clause):
            covered.update(behind := list(combinations(members, most + 1)))
            work -= comb(len(members), most + 1)
            yield Threshold([-literal for literal in members], most, behind)
