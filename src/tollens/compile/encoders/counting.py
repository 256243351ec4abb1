"""Cardinality constraints: at least k of some literals."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial

from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.compile.encoders import binary
from tollens.compile.encoders.at_most_one import at_most_one_clauses
from tollens.compile.encodings import DEEPEST_CHEAP_TOTALIZER, MOST_SORTED, MOST_TOTALIZER_CLAUSES, Encodings


class Counter:
    """Bounds on the number of true literals. All bounds share one network."""

    def __init__(self, circuit: Circuit, literals: Sequence[int], encodings: Encodings) -> None:
        self._circuit = circuit
        self._literals = literals
        self._encodings = encodings

    def at_least(self, least: int) -> int:
        circuit, literals, count = self._circuit, self._literals, len(self._literals)
        if least <= 0 or least > count:
            return TRUE if least <= 0 else FALSE
        if least == 1:
            return circuit.any_of(literals)
        if least == count:
            return circuit.all_of(literals)
        if least == 2:
            return -circuit.clausal(partial(self._at_most_one, 1))
        if least == count - 1:
            return circuit.clausal(partial(self._at_most_one, -1))
        return self._network(least)

    def _at_most_one(self, sign: int, holds: bool) -> list[int]:
        if holds:
            literals = self._literals if sign > 0 else [-literal for literal in self._literals]
            return at_most_one_clauses(self._circuit, literals, self._encodings.at_most_one)
        return [self._network(2) if sign > 0 else -self._network(len(self._literals) - 1), 0]

    def _network(self, least: int) -> int:
        count, method = len(self._literals), self._encodings.cardinality
        depth = min(least, count + 1 - least)
        if method == "totalizer" or (
            method == "auto" and (depth <= DEEPEST_CHEAP_TOTALIZER or count * depth <= MOST_TOTALIZER_CLAUSES)
        ):
            return self._totalizer.at_least(least)
        if method == "sorter" or (method == "auto" and count <= MOST_SORTED):
            return self._sorted[least - 1]
        return binary.at_least(self._circuit, self._total, binary.constant(least, len(self._total)))

    @cached_property
    def _totalizer(self) -> "Totalizer":
        return Totalizer(self._circuit, self._literals)

    @cached_property
    def _sorted(self) -> list[int]:
        """True literals first. Only the gates behind the outputs that are used become clauses."""
        circuit, wires = self._circuit, list(self._literals)
        for i, j in _merge_exchange(len(wires)):
            a, b = wires[i], wires[j]
            wires[i], wires[j] = circuit.pin(circuit.either(a, b)), circuit.pin(circuit.both(a, b))
        return wires

    @cached_property
    def _total(self) -> list[int]:
        addends = [(1, literal) for literal in self._literals]
        return binary.add_up(self._circuit, addends, 0, len(addends).bit_length())


class Totalizer:
    """Bailleux and Boufkhad 2003: a tree of unary sums, whose outputs are made as they are asked for."""

    def __init__(self, circuit: Circuit, literals: Sequence[int]) -> None:
        self._circuit = circuit
        self._literals = literals
        self._outputs: dict[int, int] = {1: literals[0]} if len(literals) == 1 else {}
        self.size = len(literals)

    def at_least(self, least: int) -> int:
        if not 0 < least <= self.size:
            return TRUE if least <= 0 else FALSE
        if least not in self._outputs:
            self._outputs[least] = self._circuit.clausal(partial(self._clauses, least))
        return self._outputs[least]

    @cached_property
    def _halves(self) -> tuple["Totalizer", "Totalizer"]:
        middle = self.size // 2
        return Totalizer(self._circuit, self._literals[:middle]), Totalizer(
            self._circuit, self._literals[middle:]
        )

    def _clauses(self, least: int, holds: bool) -> list[int]:
        left, right = self._halves
        clauses: list[int] = []
        if holds:
            for count in range(max(0, least - right.size - 1), min(left.size, least - 1) + 1):
                clauses += left.at_least(count + 1), right.at_least(least - count), 0
        else:
            for count in range(max(0, least - right.size), min(left.size, least) + 1):
                clauses += -left.at_least(count), -right.at_least(least - count), 0
        return clauses


def _merge_exchange(count: int) -> Iterator[tuple[int, int]]:
    """The comparators of Batcher's odd-even merge sort, for any number of wires."""
    run = 1
    while run < count:
        gap = run
        while gap:
            for start in range(gap % run, count - gap, 2 * gap):
                for i in range(start, min(start + gap, count - gap)):
                    if i // (2 * run) == (i + gap) // (2 * run):
                        yield i, i + gap
            gap //= 2
        run *= 2
