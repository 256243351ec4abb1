"""The states that have no successor, whatever the inputs are, as a function of the latches.

"There is a successor" has its quantifier removed by cofactors (Ganai, Gupta and Ashar 2004): the engine finds
a state that has one, and the way in which it goes on is put in as a witness for all the states like it.
"""

from collections.abc import Iterator, Mapping, Sequence, Set
from typing import TypeAlias

from tollens.circuit.copying import Copier, Support
from tollens.circuit.gates import FALSE, TRUE, Circuit, Kind
from tollens.circuit.system import System, conjuncts
from tollens.solving.search import Search
from tollens.tasks.verify.methods.queries import Queries

Solved: TypeAlias = Mapping[int, Mapping[int, int]]  # by equation: the inputs that it fixes, and their values


def dead_ends(system: System, given: Set[int], solved: Solved, search: Search) -> int:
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
    eliminate = _Elimination(circuit, system.domain, solved, search).of
    return -circuit.all_of(eliminate(eliminate(rules, {*system.inputs, *later_inputs} - given), given))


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
    def __init__(self, circuit: Circuit, domain: int, solved: Solved, search: Search) -> None:
        self._circuit, self._domain, self._solved, self._search = circuit, domain, solved, search

    def of(self, rules: Sequence[int], bound: Set[int]) -> list[int]:
        """Rules that say, within the domain, that some values of the bound inputs satisfy these."""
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
        return rest + [self._exists(inputs, self._circuit.all_of(members)) for inputs, members in groups]

    def _exists(self, bound: set[int], formula: int) -> int:
        circuit, leaves = self._circuit, sorted(_support(self._circuit, formula))
        queries = Queries(circuit, self._search)
        queries.require(self._domain)
        cofactors = []
        while queries.solve([queries[formula]]):
            values = Copier(circuit, Circuit(), lambda _: FALSE)
            values.bind(leaves, [TRUE if true else FALSE for true in queries.is_true(leaves)])
            witness = {leaf: values.copy(leaf) for leaf in bound}
            witness |= dict(self._functions(formula, bound, values))
            substituted = Copier(circuit, circuit, lambda leaf: leaf)
            substituted.bind(witness, witness.values())
            cofactors.append(substituted.copy(formula))
            queries.require(-cofactors[-1])
        return circuit.any_of(cofactors) if queries.solve([]) else TRUE

    def _functions(self, formula: int, bound: Set[int], values: Copier) -> Iterator[tuple[int, int]]:
        """What the equations that make the formula true here say of the bound inputs."""
        circuit = self._circuit
        fixed = Copier(circuit, circuit, lambda leaf: values.copy(leaf) if leaf in bound else leaf)
        seen, pending = set(), [formula]
        while pending:
            if (literal := pending.pop()) in seen:
                continue
            seen.add(literal)
            found: Mapping[int, int] = {}
            kind = circuit.kind(literal)
            if literal in self._solved and not bound.isdisjoint(self._solved[literal]):
                found = self._solved[literal]
            elif kind == Kind.XOR and len(sides := circuit.operands_of(literal)) == 2:
                sign = -1 if literal > 0 else 1
                found = dict([(a, sign * b) for a, b in sorted([sides, sides[::-1]]) if a in bound][-1:])
            elif kind == Kind.AND and literal < 0:
                pending.append(next(-x for x in circuit.operands_of(literal) if values.copy(x) == FALSE))
            elif kind != Kind.INPUT and abs(literal) != TRUE:
                pending += [x if values.copy(x) == TRUE else -x for x in circuit.operands_of(literal)]
            for leaf, function in found.items():
                # Each must hold at this very point, or the point would be found again and again.
                if leaf in bound and values.copy(function) == values.copy(leaf):
                    yield leaf, fixed.copy(function)
