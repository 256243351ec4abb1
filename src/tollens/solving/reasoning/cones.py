"""The parts of a model that have many gates and few free inputs."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from tollens.circuit.copying import Copier
from tollens.circuit.flattening import conjuncts_of, definitions_in, flattened
from tollens.circuit.gates import FALSE, TRUE, Circuit, Kind
from tollens.cnf.evidence import Gates
from tollens.compile.encoders import binary
from tollens.compile.integers.variable import Variable
from tollens.compile.lowering import Lowering
from tollens.engine.reasoners.exhaustive import MOST_INPUTS

MANY_GATES = 500  # or an eighth of them all
MOST_TARGETS = 64

Support = frozenset[int]  # an input, or the first one of an integer that has an input for each value


class Cone(NamedTuple):
    circuit: Gates
    facts: Sequence[int]  # CNF literals under which it was made
    target: Sequence[int]  # a CNF literal that it asks to be true as well, or none
    copy: Circuit
    images: dict[int, int]  # there, of each free input's CNF literal

    def literals_in(self, case: int) -> list[int]:
        bits = iter([TRUE if case >> at & 1 else FALSE for at in range(self.circuit.inputs)])
        values = Copier(self.copy, Circuit(), lambda _: FALSE)
        inputs = [node for node in range(2, len(self.copy) + 1) if self.copy.kind(node) == Kind.INPUT]
        values.bind(inputs, bits)
        return [literal * values.copy(image) for literal, image in self.images.items()]


class Cones:
    """A model's circuit as it stands under some assumptions."""

    def __init__(self, lowering: Lowering, assumptions: Sequence[int], implied: Collection[int]) -> None:
        self._lowering, self._implied = lowering, implied
        self._circuit = circuit = lowering.circuit
        clauses = circuit.required_clauses(len(lowering.constraints))
        required = conjuncts_of(circuit, [clause[0] for clause in clauses if len(clause) == 1])
        nodes = {lowering.encoder.variable(node): node for node in range(2, len(circuit) + 1)}
        assumed = [nodes[abs(each)] * (1 if each > 0 else -1) for each in assumptions if abs(each) in nodes]
        # Each fact is a clause, with the assumed gate that it comes from, if any.
        facts = {(fact,): gate for gate in assumed for fact in conjuncts_of(circuit, [gate])}
        facts |= {(fact,): 0 for fact in required}
        self._clauses = {tuple(clause): 0 for clause in clauses if len(clause) != 1} | facts
        self._integers = {node: cell for cell in self._unary_integers() for node in cell.inputs()}
        self._definitions = definitions_in(circuit, required, self._integers)
        self._supports: dict[int, Support | None] = {}  # None if there are too many inputs
        self._weights: dict[int, int] = {}  # the gates below a node, if none were shared

    def _unary_integers(self) -> Iterator[Variable]:
        """Those that are free, and that are required to spell exactly one value."""
        unasserted = {self._circuit.group_of(at) for at in range(len(self._lowering.constraints))}
        for declaration in self._lowering.expansion.declarations:
            for cell in declaration.cells:
                if not isinstance(cell, Variable) or not cell.encoded or cell.group in unasserted:
                    continue
                if cell.encoding != "binary" and not all(map(self._fixed, cell.inputs())):
                    yield cell

    def _fixed(self, node: int) -> int:
        """TRUE, FALSE or 0."""
        variable = self._lowering.encoder.variable(node)
        return (variable in self._implied) - (-variable in self._implied)

    def worth_trying(self) -> Iterator[Cone]:
        supports = {clause: self._support_of(clause) for clause in self._clauses}
        least = min(MANY_GATES, len(self._supports) // 8)
        by_input = defaultdict(list)
        for clause, support in supports.items():
            if support:
                by_input[min(support)].append(clause)
        whole = self._union(list(supports.values()))
        weights: dict[tuple[Support, int], int] = defaultdict(int)
        for clause, support in supports.items():
            if support:
                weights[whole or support, 0] += sum([self._weights[abs(each)] for each in clause])
        for target in self._parts(
            [each for clause, own in supports.items() if own is None for each in clause]
        ):
            weights[self._supports[abs(target)] or Support(), target] = self._weights[abs(target)]
        chosen = sorted(
            [key for key in weights if key[0] and weights[key] >= least], key=lambda key: -len(key[0])
        )
        covered: list[Support] = []
        gates_left = 8 * len(self._supports)
        for support, target in chosen[:MOST_TARGETS]:
            if gates_left > 0 and (target or not any(support <= other for other in covered)):
                covered += [support] * (not target)
                near = [clause for node in sorted(support) for clause in by_input[node]]
                cone = self._cone([each for each in near if support >= (supports[each] or support)], target)
                gates_left -= len(cone.copy)
                if len(cone.copy) >= least and cone.circuit.inputs <= MOST_INPUTS:
                    yield cone

    def _parts(self, literals: list[int]) -> Iterator[int]:
        """Down through "and" and "or" to the first gates with few inputs, each as it would have to be."""
        seen = set()
        for literal in literals:
            if literal not in seen:
                seen.add(literal)
                if self._supports[abs(literal)] is not None:
                    yield literal
                elif self._circuit.kind(literal) in (Kind.AND, Kind.LATER):
                    literals += [each if literal > 0 else -each for each in self._operands(abs(literal))]

    def _operands(self, node: int) -> Sequence[int]:
        kind = self._circuit.kind(node)
        if kind == Kind.LATER:
            return [self._circuit.resolve(node)]
        if kind == Kind.CLAUSAL:
            return list({abs(each) for each in self._circuit.definition(node) if each})
        return [self._definitions[node]] if node in self._definitions else self._circuit.operands_of(node)

    def _support_of(self, literals: Sequence[int]) -> Support | None:
        supports, weights = self._supports, self._weights
        stack: list[tuple[int, list[int] | None]] = [(abs(literal), None) for literal in literals]
        while stack:
            node, operands = stack.pop()
            if operands is not None:
                supports[node] = self._union([supports[each] for each in operands])
                weights[node] = min(MANY_GATES, len(operands) + sum([weights[each] for each in operands]))
            elif node in supports:
                continue
            elif self._circuit.kind(node) == Kind.INPUT and node not in self._definitions:
                first = self._integers[node].inputs()[0] if node in self._integers else 0
                supports[node] = Support([first] if first else [] if self._fixed(node) else [node])
                weights[node] = 0
            else:
                operands = [abs(each) for each in self._operands(node)]
                stack += [(node, operands), *[(each, None) for each in operands if each not in supports]]
        return self._union([supports[abs(literal)] for literal in literals])

    def _union(self, supports: Sequence[Support | None]) -> Support | None:
        union = Support()
        for support in supports:
            if support is None:
                return None
            if not support <= union:
                union = support if union <= support else union | support
                integers = [self._integers[node] for node in union if node in self._integers]
                if len(union) + sum([(cell.size - 1).bit_length() - 1 for cell in integers]) > MOST_INPUTS:
                    return None
        return union

    def _cone(self, clauses: Sequence[Sequence[int]], target: int) -> Cone:
        copy, images, fixed = Circuit(), dict[int, int](), list[int]()

        def leaf(node: int) -> int:
            if node in self._definitions:
                return copier.copy(self._definitions[node])
            if node in self._integers:
                if node not in images:
                    images.update(_decoded(copy, self._integers[node]))
                return images[node]
            if value := self._fixed(node):
                fixed.append(value * node)
                return value
            return images.setdefault(node, copy.input())

        copier = Copier(self._circuit, copy, leaf)
        goal = copy.all_of(
            [*[copy.any_of(copier.each(each)) for each in clauses], copier.copy(target or TRUE)]
        )
        assumed = sorted({self._clauses[tuple(clause)] for clause in clauses} - {0})
        named = self._lowering.implying
        inputs = dict(zip(named(images), images.values(), strict=True))
        # Defined both ways, so that a lemma against the target reaches the gates that it was merged into.
        both_ways = named([target, -target] if target else [])
        return Cone(flattened(copy, goal), named(assumed + fixed), both_ways[:1], copy, inputs)


def _decoded(circuit: Circuit, cell: Variable) -> dict[int, int]:
    """An integer's inputs, from new ones that hold the place of its value in binary."""
    bits = circuit.inputs((cell.size - 1).bit_length())
    images = [binary.at_least(circuit, bits, binary.constant(at, len(bits))) for at in range(1, cell.size)]
    if cell.encoding == "direct":
        images = [circuit.both(a, -b) for a, b in zip([TRUE, *images], [*images, FALSE], strict=True)]
    return dict(zip(cell.inputs(), images, strict=True))
