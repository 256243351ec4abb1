"""Gates that are equal in every state are merged, as in `equiv`. PDR would prove that again and again."""

from collections.abc import Generator

from tollens.circuit.candidates import Candidates
from tollens.circuit.copying import Copier
from tollens.circuit.gates import Circuit
from tollens.circuit.merges import Merges
from tollens.circuit.regrouping import regroup
from tollens.circuit.simulation import Simulation
from tollens.circuit.system import System
from tollens.solving.search import Search
from tollens.tasks.equiv.copying import Copy
from tollens.tasks.equiv.sweep import BIASES, CALLS_AN_ENGINE, SMALL_CALLS, Prover

CONFLICTS_A_PAIR = 100
TICKS_A_CALL = 3000
WORTHWHILE = 0.03  # the part of the gates that must go


def sweep(system: System, target: int, search: Search) -> Generator[int, None, tuple[System, int] | None]:
    """The same system and target with fewer gates, or None if there is little to gain."""
    leaves, plain = [*system.latches, *system.inputs], Circuit()
    copies = plain.inputs(len(leaves))
    copy = Copy(system.circuit, plain, dict(zip(leaves, copies, strict=True)))
    rules = [system.init, system.step, system.constraint, system.domain]
    roots = search.deeply(lambda: [copy.of(root) for root in (target, *rules, *system.latches.values())])
    merges = yield from _equal_gates(plain, roots, search)
    if len(merges.history) <= WORTHWHILE * (len(plain) - len(leaves)):
        return None
    smaller, roots = regroup(*merges.applied_to(roots), len(leaves))
    back = Copier(smaller, system.circuit, dict(zip(copies, leaves, strict=True)).__getitem__)
    target, *images = back.each(roots)
    latches = dict(zip(system.latches, images[len(rules) :], strict=True))
    return System(system.circuit, latches, system.inputs, system.resets, *images[: len(rules)]).cone(
        target
    ), target


def _equal_gates(circuit: Circuit, roots: list[int], search: Search) -> Generator[int, None, Merges]:
    every_root = circuit.all_of([circuit.xor(root, circuit.input()) for root in roots])  # so none folds away
    merges, simulation = Merges(circuit), Simulation(circuit, every_root, search.settings.seed)
    for bias in BIASES:
        simulation.at_random(bias)
    prover = Prover(search, merges, SMALL_CALLS)
    for node, twin in Candidates(merges, simulation):
        if prover.calls > CALLS_AN_ENGINE:
            prover.start_afresh()
        ticks = prover.engine.clause_ticks
        differ = prover.solve([node, -twin], CONFLICTS_A_PAIR)
        if differ is False:
            differ = prover.solve([-node, twin], CONFLICTS_A_PAIR)
        if differ:
            simulation.around(prover.values(), prover.cones.inputs)
        elif differ is not None:
            merges.merge(node, twin)
            prover.engine.add_clause([-node, twin])
            prover.engine.add_clause([node, -twin])
        yield TICKS_A_CALL + prover.engine.clause_ticks - ticks + (2 * len(circuit) if differ else 0)
    return merges
