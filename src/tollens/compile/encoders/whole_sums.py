"""Sums that get no clauses, for the counter: it knows a sum by what it still needs, which clauses hide."""

from collections.abc import Iterable

from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.compile.encoders import binary
from tollens.compile.encoders.binary import Weighted

LARGEST_TOTAL = 2**60  # the counter adds in 64 bits


class WholeSums:
    """An input of the circuit stands for each. So the clauses mean the model only together with `made`."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit = circuit
        # By the terms, each with a positive weight and a node of its own; their range; and a modulus or 0.
        self.made: dict[tuple[tuple[Weighted, ...], int, int, int], int] = {}

    def within(self, addends: Iterable[Weighted], low: int, high: int | None = None) -> int | None:
        """The literal for `low <= sum <= high`; None if the weights are too large."""
        constant, terms = self._gathered(addends)
        total = sum([weight for weight, _ in terms])
        low, high = max(0, low - constant), total if high is None else min(total, high - constant)
        if low > high or (low, high) == (0, total):
            return FALSE if low > high else TRUE
        return self._literal(terms, low, high, 0)

    def congruent(self, addends: Iterable[Weighted], rest: int, modulus: int) -> int | None:
        """The literal for `sum = rest` modulo a number; None if that is too large."""
        constant, terms = self._gathered(addends)
        terms = [(weight % modulus, literal) for weight, literal in terms if weight % modulus]
        rest = (rest - constant) % modulus
        return self._literal(terms, rest, rest, modulus) if terms else FALSE if rest else TRUE

    def in_binary(self, addends: list[Weighted]) -> tuple[int, list[Weighted]]:
        """The sum as a constant and new bits, in place of the adders that would work them out."""
        least = sum([weight for weight, _ in addends if weight < 0])
        bits = self._circuit.inputs(sum([abs(weight) for weight, _ in addends]).bit_length())
        if (equal := self.within([*addends, *binary.weighted(bits, -1)], least, least)) is None:
            return 0, addends
        self._circuit.require([equal], 0)
        return least, binary.weighted(bits)

    def _gathered(self, addends: Iterable[Weighted]) -> tuple[int, list[Weighted]]:
        weights: dict[int, int] = {}
        constant = 0
        for weight, literal in addends:
            literal = self._circuit.resolve(literal)
            weights[abs(literal)] = weights.get(abs(literal), 0) + (weight if literal > 0 else -weight)
            constant += weight * (literal < 0)
        constant += weights.pop(TRUE, 0)
        constant += sum([weight for weight in weights.values() if weight < 0])
        return constant, [(abs(w), node if w > 0 else -node) for node, w in weights.items() if w]

    def _literal(self, terms: list[Weighted], low: int, high: int, modulus: int) -> int | None:
        if modulus + sum([weight for weight, _ in terms]) > LARGEST_TOTAL:
            return None
        if (key := (tuple(terms), low, high, modulus)) not in self.made:
            self.made[key] = self._circuit.input()
        return self.made[key]
