"""Global constraints on integers: all different, a table, and a Hamiltonian cycle."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations

from tollens.circuit.gates import FALSE, TRUE
from tollens.circuit.terms import Term
from tollens.compile.builder import Atom, Builder
from tollens.compile.encoders.graphs import no_short_cycle
from tollens.compile.encodings import MOST_DIRECT_VALUES
from tollens.compile.integers import sums
from tollens.compile.integers.derived import Sum
from tollens.compile.integers.integer import Integer, Use
from tollens.compile.integers.linear import Linear
from tollens.compile.integers.variable import Variable


class Distinct(Atom):
    def __init__(self, build: Builder, items: Sequence[Integer]) -> None:
        self.build = build
        self.items = items

    def narrow(self, holds: bool) -> bool:
        taken = {item.low for item in self.items if item.size == 1} if holds else set()
        return bool(taken) and any([item.exclude(taken) for item in self.items if item.size > 1])  # noqa: C419

    def relation(self) -> Term:
        return Term("distinct", [item.term for item in self.items])

    def note_uses(self) -> None:
        if self._by_value:
            for item in self.items:
                item.use(Use.VALUES)
        elif self._terms_cancel:
            for difference in self._differences():
                sums.note_uses(self.build, difference, equality=True)
        else:
            for item in self.items:
                item.use(Use.BITS)

    @property
    def _by_value(self) -> bool:
        most = max(MOST_DIRECT_VALUES, 16 * len(self.items))
        return all(item.size <= most for item in self.items) and not self._terms_cancel

    @cached_property
    def _terms_cancel(self) -> bool:
        """Whether the items are sums that differ in so little that pairs of them are cheap to compare."""
        if not any(isinstance(item, Sum) and len(item.operands) > 1 for item in self.items):
            return False
        return all(len(difference.terms) <= 2 for difference in self._differences())

    def _differences(self) -> Iterator[Linear]:
        linears = [item.linear if isinstance(item, Sum) else Linear({item: 1}) for item in self.items]
        return (a - b for a, b in combinations(linears, 2))

    def lower(self) -> int:
        circuit = self.build.circuit
        if self._terms_cancel:
            return circuit.all_of([-sums.is_zero(self.build, each) for each in self._differences()])
        if not self._by_value:
            pairs = combinations([Linear({item: 1}) for item in self.items], 2)
            return circuit.all_of([-sums.is_zero(self.build, a - b) for a, b in pairs])
        takers = defaultdict(list)
        for item in self.items:
            for value, literal in zip(item.values, item.equalities(), strict=True):
                takers[value].append(literal)
        if len(takers) < len(self.items):
            return FALSE
        clash = circuit.any_of([self.build.at_least(literals, 2) for literals in takers.values()])
        if len(takers) > len(self.items):
            return -clash

        def clauses(holds: bool) -> list[int]:
            """In a permutation every value is taken. That follows, but unit propagation would not find it."""
            if not holds:
                return [clash, 0]
            return [-clash, 0, *[literal for literals in takers.values() for literal in (*literals, 0)]]

        return circuit.clausal(clauses)


class InTable(Atom):
    """Whether the items are one of the rows. Each value needs a row, so propagation is complete."""

    def __init__(self, build: Builder, items: Sequence[Integer], rows: Sequence[Sequence[int]]) -> None:
        self.build = build
        self.items = items
        self.rows = rows

    def narrow(self, holds: bool) -> bool:
        if not holds:
            return len(self.items) == 1 and self.items[0].exclude({row[0] for row in self.rows})
        rows = [row for row in self.rows if all(map(_in_domain, self.items, row))]
        columns = [(item, {row[at] for row in rows}) for at, item in enumerate(self.items)]
        return any([item.keep(values) for item, values in columns if isinstance(item, Variable)])  # noqa: C419

    def relation(self) -> Term:
        return Term("table", [item.term for item in self.items], self.rows)

    def note_uses(self) -> None:
        for item in self.items:
            item.use(Use.VALUES)

    def lower(self) -> int:
        circuit = self.build.circuit
        rows = [row for row in self.rows if all(map(Integer.may_be, self.items, row))]
        if len(self.items) == 1 and len(rows) == self.items[0].size:
            return TRUE
        cells = [[item.equals(value) for item, value in zip(self.items, row, strict=True)] for row in rows]

        def clauses(holds: bool) -> list[int]:
            if not holds:
                return [-literal for row in cells for literal in (*row, 0)]
            matches = [circuit.all_of(row) for row in cells]
            result = [*matches, 0]
            for at, item in enumerate(self.items):
                if item.size <= MOST_DIRECT_VALUES and not item.wide:
                    support = defaultdict(list)
                    for row, match in zip(rows, matches, strict=True):
                        support[row[at]].append(match)
                    for value, literal in zip(item.values, item.equalities(), strict=True):
                        result += -literal, *support[value], 0
            return result

        return circuit.clausal(clauses)


def _in_domain(item: Integer, value: int) -> bool:
    """Narrowing reads only the bounds of a derived integer, since that is all that its checker knows."""
    return item.may_be(value) if isinstance(item, Variable) else item.low <= value <= item.high


class Hamiltonian(Atom):
    """Whether following the successors, which name the vertices by `keys`, is one cycle through all."""

    def __init__(self, build: Builder, successors: Sequence[Integer], keys: Sequence[int]) -> None:
        self.build = build
        self.successors = successors
        self.keys = keys

    def narrow(self, holds: bool) -> bool:
        if not holds or len(self.keys) == 1:
            return False
        return any([item.exclude({key}) for item, key in zip(self.successors, self.keys, strict=True)])  # noqa: C419

    def relation(self) -> Term:
        return Term("cycle", [successor.term for successor in self.successors], self.keys)

    def note_uses(self) -> None:
        for successor in self.successors:
            successor.use(Use.VALUES)

    def lower(self) -> int:
        build, circuit = self.build, self.build.circuit
        arcs = [[successor.equals(key) for key in self.keys] for successor in self.successors]
        columns = list(zip(*arcs, strict=True))
        permutation = [circuit.any_of(line) for line in (*arcs, *columns)]
        permutation += [-build.at_least(column, 2) for column in columns]
        if build.native and self.is_required and len(arcs) > 2:
            self.arcs = arcs
            build.native_atoms.append(self)
            return circuit.all_of(permutation)
        edges = [(u, v, arc) for u, row in enumerate(arcs) for v, arc in enumerate(row)]
        return circuit.all_of([*permutation, no_short_cycle(circuit, len(arcs), edges)])
