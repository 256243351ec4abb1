"""The states that have no successor, whatever the inputs are, as a function of the latches.

"There is a successor" has its quantifier removed by cofactors (Ganai, Gupta and Ashar 2004): the engine finds
a state that has one, and the way in which it goes on is put in as a witness for all the states like it.
"""

from collections.abc import Generator, Iterator, Mapping, Sequence, Set
from typing import TypeAlias

from tollens.circuit.copying import Copier, Support
from tollens.circuit.gates import FALSE, TRUE, Circuit, Kind
from tollens.circuit.system import System, conjuncts
from tollens.solving.search import Search
from tollens.tasks.verify.methods.bounded import TICKS_A_GATE, can_hold
from tollens.tasks.verify.methods.queries import Queries

Solved: TypeAlias = Mapping[int, Mapping[int, int]]  # by comparison: values of inputs that meet it
Work: TypeAlias = Generator[int, None, int]  # it yields its ticks as a method does, and gives a literal


def dead_ends(system: System, given: Set[int], solved: Solved, search: Search) -> Work:
    """`given` are the inputs that the environment sets. The others, which choose the next state, go first."""
    circuit = system.circuit
    later_inputs: list[int] = []

    def later_input(_: int) -> int:
        later_inputs.append(circuit.input())
        return later_inputs[-1]

    latches = system.latches.keys()
    domains = {rule: _support(circuit, rule) for rule in conjuncts(circuit, [system.domain])}
    of_inputs = [rule for rule, bits in domains.items() if not bits <= latches]
    rules = [system.step, system.constraint, *of_inputs]
    if system.constraint != TRUE:
        later = Copier(circuit, circuit, later_input)
        later.bind(system.latches, system.latches.values())
        rules += later.each([system.constraint, *of_inputs])
    eliminate = _Elimination(system, solved, search).of
    goes_on = yield from eliminate(rules, {*system.inputs, *later_inputs} - given)
    return -(yield from eliminate([goes_on], given))


def repeating(system: System, dead: int) -> System:
    """The system in which a dead end repeats for ever."""
    choice = system.circuit.choice
    return system._replace(
        latches={latch: choice(dead, latch, following) for latch, following in system.latches.items()},
        step=system.circuit.either(dead, system.step),
    )


def _support(circuit: Circuit, literal: int) -> set[int]:
    return set(Support(circuit).add([literal]))


class _Elimination:
    def __init__(self, system: System, solved: Solved, search: Search) -> None:
        self._circuit, self._domain, self._solved, self._search = (
            system.circuit,
            system.domain,
            solved,
            search,
        )
        self._present = {following: latch for latch, following in system.latches.items()}

    def of(self, rules: Sequence[int], bound: Set[int]) -> Work:
        """That some values of the bound inputs satisfy the rules. It is exact within the domain."""
        groups: list[tuple[set[int], list[int]]] = []  # those that share no bound input are taken apart
        rest = []
        for rule in conjuncts(self._circuit, rules):
            inputs, members = _support(self._circuit, rule) & bound, [rule]
            if not inputs:
                rest.append(rule)
                continue
            for other in [group for group in groups if group[0] & inputs]:
                groups.remove(other)
                inputs, members = inputs | other[0], other[1] + members
            groups.append((inputs, members))
        for inputs, members in groups:
            rest.append((yield from self._exists(inputs, self._circuit.all_of(members))))
        return self._circuit.all_of(rest)

    def _exists(self, bound: set[int], formula: int) -> Work:
        circuit, leaves = self._circuit, sorted(_support(self._circuit, formula))
        queries = Queries(circuit, self._search)
        queries.require(self._domain)
        staying = {leaf: self._present.get(leaf, FALSE) for leaf in bound}  # often enough by itself
        cofactors, size = [_substituted(circuit, staying).copy(formula)], len(circuit)
        queries.require(-cofactors[0])
        while (yield from can_hold(queries, formula)):
            point = {leaf for leaf, true in zip(leaves, queries.is_true(leaves), strict=True) if true}
            witness = self._witness(formula, bound, point)
            cofactors.append(_substituted(circuit, witness).copy(formula))
            queries.require(-cofactors[-1])
            yield TICKS_A_GATE * size
        return circuit.any_of(cofactors) if (yield from can_hold(queries, TRUE)) else TRUE

    def _witness(self, formula: int, bound: Set[int], point: set[int]) -> dict[int, int]:
        """Values of the bound inputs that satisfy the formula at this point, and with luck at many more."""
        circuit = self._circuit
        values = _at(circuit, point)
        constants = {leaf: values.copy(leaf) for leaf in bound}
        fixed = _substituted(circuit, constants)
        witness: dict[int, int] = {}
        for found in self._functions(formula, bound, values):
            new = {leaf: fixed.copy(found[leaf]) for leaf in found if leaf in bound and leaf not in witness}
            moved = point ^ {leaf for leaf in new if values.copy(new[leaf]) != constants[leaf]}
            if moved == point or _at(circuit, moved).copy(formula) == TRUE:
                witness, point = witness | new, moved
        return constants | witness

    def _functions(self, formula: int, bound: Set[int], values: Copier) -> Iterator[Mapping[int, int]]:
        """What each comparison that makes the formula true here suggests for the bound inputs."""
        circuit = self._circuit
        seen, pending = set(), [formula]
        while pending:
            if (literal := pending.pop()) in seen:
                continue
            seen.add(literal)
            kind = circuit.kind(literal)
            if literal in self._solved and not bound.isdisjoint(self._solved[literal]):
                yield self._solved[literal]
            elif kind == Kind.XOR and len(sides := circuit.operands_of(literal)) == 2:
                sign = -1 if literal > 0 else 1
                yield dict([(a, sign * b) for a, b in sorted([sides, sides[::-1]]) if a in bound][-1:])
            elif kind == Kind.AND and literal < 0:
                pending.append(next(-x for x in circuit.operands_of(literal) if values.copy(x) == FALSE))
            elif kind != Kind.INPUT and abs(literal) != TRUE:
                pending += [x if values.copy(x) == TRUE else -x for x in circuit.operands_of(literal)]


def _at(circuit: Circuit, point: Set[int]) -> Copier:
    """The gates' values when just these inputs are true."""
    return Copier(circuit, Circuit(), lambda leaf: TRUE if leaf in point else FALSE)


def _substituted(circuit: Circuit, values: Mapping[int, int]) -> Copier:
    return Copier(circuit, circuit, lambda leaf: values.get(leaf, leaf))
