"""For all, there exists: a solution of one model that no values of the other's hidden variables fit.

Candidates and answers take turns. Each answer is widened from values to functions of the input, so a
hidden variable that merely names a formula is settled at once. Any functions would be sound, since a real
difference defeats them all.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tollens.circuit.gates import FALSE, TRUE, Circuit, Kind
from tollens.circuit.merges import Merges
from tollens.circuit.system import conjuncts
from tollens.solving.search import Search
from tollens.tasks.equiv.sweep import Prover, Shortcuts, satisfy


class Inclusion(NamedTuple):
    """Whether, for all inputs that make `accepted` true, some hidden inputs make `matched` true."""

    circuit: Circuit
    inputs: Sequence[int]
    accepted: int
    guesses: Mapping[int, int]  # a first try for each hidden input, in the order of their declarations
    matched: int


def find_unmatched(
    search: Search, inclusion: Inclusion, name: str, statement: str, shortcuts: Shortcuts = list
) -> bytes | None:
    """Values by node that break the inclusion, if there are any."""
    circuit, inputs, accepted, guesses, matched = inclusion
    if not guesses:
        return satisfy(search, circuit, circuit.both(accepted, -matched), name, statement, shortcuts)
    matcher = Matcher(circuit, matched, list(guesses))
    demands = [accepted, -matcher.with_guesses(guesses)]
    candidate = satisfy(search, circuit, circuit.all_of(demands), name, statement, shortcuts)
    if candidate is None:
        return None
    proposer, answerer = Prover(search, Merges(circuit)), Prover(search, Merges(circuit))
    proposer.require(circuit.all_of(demands))
    answerer.require(matched)
    while answerer.solve([node if candidate[node] else -node for node in inputs]):
        answer = answerer.values()
        demands.append(-matcher.with_guesses({node: TRUE if answer[node] else FALSE for node in guesses}))
        proposer.require(demands[-1])
        if not proposer.solve():
            certify = search.settings.certify
            return (
                satisfy(search, circuit, circuit.all_of(demands), name, statement, shortcuts)
                if certify
                else None
            )
        candidate = proposer.values()
    return candidate


class Matcher:
    """Replaces the hidden inputs of a conjunction, one after another, with functions of the other inputs."""

    def __init__(self, circuit: Circuit, conjunction: int, hidden: Sequence[int]) -> None:
        self.circuit = circuit
        self.conjunction = conjunction
        parts = conjuncts(circuit, [conjunction])
        self.hidden = hidden = _in_order_of_definition(circuit, hidden, parts)
        # Gates and conjuncts are filed under the last hidden input that they depend on.
        self.gates: list[list[int]] = [[] for _ in hidden]
        self.conjuncts: dict[int, list[int]] = defaultdict(list)
        last = {node: rank for rank, node in enumerate(hidden)}
        for node in range(min(hidden), abs(conjunction) + 1):
            ranks = [last[abs(operand)] for operand in circuit.operands_of(node) if abs(operand) in last]
            if ranks:
                last[node] = max(ranks)
                self.gates[last[node]].append(node)
        for conjunct in parts:
            if abs(conjunct) in last:
                self.conjuncts[last[abs(conjunct)]].append(conjunct)

    def with_guesses(self, guesses: Mapping[int, int]) -> int:
        """The conjunction, where each hidden input is its guess unless that breaks one of its conjuncts."""
        circuit, images = self.circuit, dict[int, int]()

        def image(literal: int) -> int:
            return images.get(literal, literal) if literal > 0 else -images.get(-literal, -literal)

        def settle(rank: int, value: int) -> None:
            images[self.hidden[rank]] = value
            for gate in self.gates[rank]:
                operands = [image(operand) for operand in circuit.operands_of(gate)]
                is_xor = circuit.kind(gate) == Kind.XOR
                images[gate] = circuit.xor(*operands) if is_xor else circuit.all_of(operands)

        for rank, node in enumerate(self.hidden):
            settle(rank, guesses[node])
            fits = circuit.all_of([image(conjunct) for conjunct in self.conjuncts[rank]])
            if fits != TRUE:
                settle(rank, circuit.xor(guesses[node], -fits))
        return image(self.conjunction)


def _in_order_of_definition(circuit: Circuit, hidden: Sequence[int], parts: Sequence[int]) -> list[int]:
    """The hidden inputs as declared, except that one that equals a formula waits for those in the formula."""
    definitions: dict[int, list[int]] = {node: [] for node in hidden}
    for conjunct in parts:
        if circuit.kind(conjunct) == Kind.XOR:
            earlier, later = circuit.operands_of(conjunct)
            node, formula = (later, earlier) if later in definitions else (earlier, later)
            if node in definitions and not definitions[node]:
                definitions[node] = [formula]
    order, seen = [], set()
    stack = [(node, False) for node in reversed(hidden)]
    while stack:
        node, ready = stack.pop()
        if ready:
            order.append(node)
        elif node not in seen:
            seen.add(node)
            stack += [(node, True)] * (node in definitions)
            stack += [(abs(part), False) for part in definitions.get(node) or circuit.operands_of(node)]
    return order
