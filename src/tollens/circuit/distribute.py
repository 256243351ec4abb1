"""From gates to clauses by distributing "or" over "and": an equivalent CNF with no extra variables."""

from collections.abc import Iterable, Iterator, Sequence

from tollens.circuit.gates import FALSE, TRUE, Circuit, Kind

Clause = frozenset[int]

LARGEST_SUBSUMPTION = 200  # the search for subsumed clauses is quadratic


class TooLarge(Exception):
    """Distributing a requirement of `group` passed the limit on literals."""

    def __init__(self, group: int) -> None:
        self.group = group


class Distributor:
    """Rewrites a clause over gates as flat clauses over inputs."""

    def __init__(self, circuit: Circuit, most_literals: int) -> None:
        self._circuit = circuit
        self._most_literals = most_literals
        self._known: dict[int, list[Clause]] = {TRUE: [], FALSE: [Clause()]}
        self._group = 0

    def __call__(self, clause: list[int], group: int) -> list[int]:
        self._group = group
        return [literal for part in self._disjunction(clause) for literal in (*sorted(part, key=abs), 0)]

    def _clauses(self, literal: int) -> list[Clause]:
        literal = self._circuit.resolve(literal)
        if literal not in self._known:
            if self._circuit.kind(literal) == Kind.INPUT:
                return [Clause([literal])]
            parts = [self._disjunction(clause) for clause in _split(self._circuit.definition(literal))]
            self._known[literal] = self._collect(clause for part in parts for clause in part)
        return self._known[literal]

    def _disjunction(self, literals: Sequence[int]) -> list[Clause]:
        factors = [self._clauses(literal) for literal in literals]
        common = Clause().union(*(factor[0] for factor in factors if len(factor) == 1))
        product = [] if _clash(common, common) else [common]
        for factor in sorted((factor for factor in factors if len(factor) != 1), key=len):
            product = self._collect(a | b for a in product for b in factor if not _clash(a, b))
        return product

    def _collect(self, clauses: Iterable[Clause]) -> list[Clause]:
        kept: dict[Clause, None] = {}
        size = 0
        for clause in clauses:
            kept[clause] = None
            size += len(clause)
            if size > self._most_literals:
                raise TooLarge(self._group)
        if len(kept) > LARGEST_SUBSUMPTION:
            return list(kept)
        return [clause for clause in kept if not any(other < clause for other in kept)]


def _clash(a: Clause, b: Clause) -> bool:
    return any(-literal in a for literal in b)


def _split(flat: Sequence[int]) -> Iterator[Sequence[int]]:
    start = 0
    while start < len(flat):
        end = flat.index(0, start)
        yield flat[start:end]
        start = end + 1
