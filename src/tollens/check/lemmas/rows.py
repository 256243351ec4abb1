"""Rows that were found in the clauses, and equations that have no solution in integers."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations

from tollens.check.verdict import Rejection
from tollens.cnf.evidence import Congruence
from tollens.cnf.formula import Cnf
from tollens.cnf.linear import LinearSystem


def require_clauses(cnf: Cnf, clauses: Iterable[Sequence[int]]) -> None:
    missing = {frozenset(clause) for clause in clauses}
    sizes = set(map(len, missing))
    for clause in cnf if missing else ():
        if len(clause) in sizes:
            missing.discard(frozenset(clause))
    for absent in missing:
        raise Rejection(f"the formula has no clause {sorted(absent)}")


def check_recovered_rows(cnf: Cnf, system: LinearSystem) -> None:
    """Each says that at most k of some literals hold, so each k + 1 of them need a clause against them.

    For k = 1 a row may name no clauses. Each two of its literals must then clash by propagation.
    """
    implications = _Implications(cnf)
    require_clauses(cnf, [clause for clauses in system.recovered.values() for clause in clauses])
    for number, clauses in system.recovered.items():
        terms, bound, conditions = system.rows[number]
        if any(abs(factor) != 1 or column not in system.variables for column, factor in terms):
            raise Rejection(f"row {number} is no count of literals")
        literals = [factor * system.variables[column] for column, factor in terms]
        most = bound + sum(literal < 0 for literal in literals)
        if most == 1 and not clauses:
            if not implications.exclude_each_other(literals, conditions):
                raise Rejection(f"two literals of row {number} do not exclude each other")
            continue
        given = set(conditions)
        forbidden = {
            frozenset([-literal for literal in clause if -literal not in given]) for clause in clauses
        }
        if most < 0 or not forbidden.issuperset(map(frozenset, combinations(literals, most + 1))):
            raise Rejection(f"row {number} does not follow from its clauses")


class _Implications:
    """What one literal implies through clauses that, under some conditions, have two literals left."""

    def __init__(self, cnf: Cnf) -> None:
        self._cnf = cnf
        self._graphs: dict[tuple[int, ...], dict[int, set[int]]] = {}  # the last one or two, by conditions

    @cached_property
    def _short(self) -> dict[int, list[list[int]]]:
        """The binary clauses under 0, and those of three or four literals under each of these."""
        short = defaultdict(list)
        for clause in self._cnf:
            for key in [0] if len(clause) == 2 else clause if len(clause) <= 4 else ():
                short[key].append(clause)
        return short

    def _graph(self, conditions: tuple[int, ...]) -> dict[int, set[int]]:
        if conditions not in self._graphs:
            self._graphs = {key: graph for key, graph in self._graphs.items() if not key}
            graph = self._graphs[conditions] = defaultdict(set)
            false = {-literal for literal in conditions}
            for clause in [clause for key in false or [0] for clause in self._short[key]]:
                if len(rest := [literal for literal in clause if literal not in false]) == 2:
                    graph[-rest[0]].add(rest[1])
                    graph[-rest[1]].add(rest[0])
        return self._graphs[conditions]

    def exclude_each_other(self, literals: Sequence[int], conditions: tuple[int, ...]) -> bool:
        always, guarded = self._graph(()), self._graph(conditions)
        for at, literal in enumerate(literals):
            wanted, reached, queue = {-other for other in literals[:at]}, {literal}, [literal]
            for true in queue:
                queue += (new := (always[true] | guarded[true]) - reached)
                reached |= new
                if wanted <= reached:
                    break
            else:
                return False
        return True


def check_congruences(system: LinearSystem, lemmas: Cnf, evidence: Sequence[Congruence]) -> None:
    if len(lemmas) != len(evidence):
        raise Rejection("a lemma on equations has no evidence")
    for lemma, (equations, modulus) in zip(lemmas, evidence, strict=True):
        true = {-literal for literal in lemma}
        coefficients: Counter[int] = Counter()
        total = 0
        for (one, other), multiplier in equations:
            row, opposite = system.rows[one], system.rows[other]
            if opposite[:2] != (tuple([(column, -factor) for column, factor in row.terms]), -row.bound):
                raise Rejection(f"rows {one} and {other} make no equation")
            if not true.issuperset(row.conditions + opposite.conditions):
                raise Rejection(f"the lemma {lemma} lacks a condition of rows {one} and {other}")
            coefficients.update({column: multiplier * factor for column, factor in row.terms})
            total += multiplier * row.bound
        for column, coefficient in coefficients.items():
            variable = system.variables.get(column, 0)
            if variable in true:
                total -= coefficient
            elif -variable not in true and not _divides(modulus, coefficient):
                raise Rejection(f"the sum for the lemma {lemma} leaves column {column} free")
        if _divides(modulus, total):
            raise Rejection(f"the sum for the lemma {lemma} has a solution")


def _divides(modulus: int, number: int) -> bool:
    return not (number % modulus if modulus else number)
