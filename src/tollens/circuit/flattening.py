"""A question about a circuit, with as few inputs as can be and in the form that a simulation runs."""

from collections.abc import Container, Iterable
from functools import reduce

from tollens.circuit.copying import Support
from tollens.circuit.gates import TRUE, Circuit, Kind
from tollens.cnf.evidence import Gates


def conjuncts_of(circuit: Circuit, literals: Iterable[int]) -> list[int]:
    """In the order in which they were made."""
    seen: set[int] = set()
    found, pending = [], list(literals)
    while pending:
        if (literal := circuit.resolve(pending.pop())) not in seen:
            seen.add(literal)
            if literal > 0 and circuit.kind(literal) == Kind.AND:
                pending += circuit.operands_of(literal)
            else:
                found.append(literal)
    return sorted(found, key=abs)


def definitions_in(circuit: Circuit, facts: Iterable[int], kept: Container[int] = ()) -> dict[int, int]:
    """The inputs that some fact sets equal to a formula. No definition leads back to itself."""
    definitions: dict[int, int] = {}
    support, used = Support(circuit), set[int]()
    for fact in facts:
        if circuit.kind(fact) == Kind.XOR and len(pair := circuit.operands_of(fact)) == 2:
            for node, formula in pair[::-1], pair:
                if circuit.kind(node) == Kind.INPUT and node not in used and node not in kept:
                    used.update(support.add([formula]))
                    if node not in used:
                        used.add(node)
                        definitions[node] = -formula if fact > 0 else formula
                        break
    return definitions


def flattened(circuit: Circuit, goal: int) -> Gates:
    """The gates below the goal, over all the inputs in their order. No node may have put work off."""
    needed = {abs(goal)}
    for node in range(abs(goal), TRUE, -1):
        if node in needed:
            needed.update(map(abs, circuit.operands_of(node)))
    inputs = [node for node in range(TRUE + 1, len(circuit) + 1) if circuit.kind(node) == Kind.INPUT]
    images = {TRUE: 1} | {node: 2 * place for place, node in enumerate(inputs, 1)}
    gates: list[tuple[bool, int, int]] = []

    def gate(is_xor: bool, a: int, b: int) -> int:
        gates.append((is_xor, a, b))
        return 2 * (len(inputs) + len(gates))

    def both(a: int, b: int) -> int:
        return gate(False, a, b)

    def xor(a: int, b: int) -> int:
        return gate(True, a, b)

    for node in sorted(needed - images.keys()):
        kind, of = circuit.kind(node), [images[abs(each)] ^ (each < 0) for each in circuit.operands_of(node)]
        if kind == Kind.CHOICE:
            images[node] = xor(of[2], both(of[0], xor(of[1], of[2])))
        elif kind == Kind.MAJORITY:
            images[node] = xor(of[0], both(xor(of[0], of[1]), xor(of[0], of[2])))
        else:
            images[node] = reduce(xor if kind == Kind.XOR else both, of)
    return Gates(len(inputs), gates, images[abs(goal)] ^ (goal < 0))
