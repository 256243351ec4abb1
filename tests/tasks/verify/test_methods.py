"""Each method on its own, also where the portfolio would be done before its turn came."""

import threading
from collections import Counter
from random import Random

import pytest
from hypothesis import given
from tasks.verify.test_circuits import distance, ends_badly, random_netlist, randoms
from tasks.verify.test_liveness import claims_of, has_fair_cycle, is_fair_lasso, random_live_netlist

import tollens
from tollens.circuit.gates import Circuit
from tollens.circuit.system import System
from tollens.solving.search import Search, Settings
from tollens.tasks.verify.machine import Plan
from tollens.tasks.verify.methods import pdr
from tollens.tasks.verify.methods.confirming import confirm_facts, confirm_proof
from tollens.tasks.verify.methods.correspondence import correspond
from tollens.tasks.verify.methods.findings import Findings
from tollens.tasks.verify.methods.liveness import Liveness
from tollens.tasks.verify.methods.parts import prove_by_parts
from tollens.tasks.verify.methods.portfolio import TEMPERS
from tollens.tasks.verify.methods.stabilising import stabilise
from tollens.tasks.verify.methods.sweeping import sweep
from tollens.tasks.verify.netlists import NetlistMachine

SEARCH = Search(Settings())


def finish(method):
    while True:
        try:
            next(method)
        except StopIteration as stop:
            return stop.value


def leads_to(system, path, target):
    states = system.run(path)
    rules = [system.values_in(state, [system.constraint, system.domain]) for state in states]
    starts = system.values_in(states[0], [system.init])
    return all(map(all, [*rules, starts, system.values_in(states[-1], [target])]))


@pytest.mark.parametrize("temper", TEMPERS.values())
@given(randoms)
def test_pdr_of_each_temper_agrees_with_explicit_search(temper, random):
    machine = NetlistMachine(netlist := random_netlist(random))
    system, target, steps = machine.system, machine.goals[0].target, distance(netlist)
    if with_init := random.random() < 0.5:
        system = system._replace(resets={}, init=system.circuit.all_of(system.reset_literals()))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pdr, "FEWEST_HIDDEN", 0)
        patch.setattr(pdr, "LEAST_PART_HIDDEN", 0)
        finish(pdr.Pdr(system, [target], SEARCH, temper=temper).run(target, found := Findings()))
    if steps is None:
        confirm_proof(system, target, found.proof, SEARCH, "", "")
    else:
        assert len(found.path) == steps + 1 and leads_to(system, found.path, target), with_init


def test_counting_rounds_agrees_with_a_search_for_fair_cycles():
    verdicts = Counter()
    for seed in range(150):
        machine = NetlistMachine(netlist := random_live_netlist(Random(seed)))
        system, justice = machine.system, machine.goals[0].justice
        liveness = Liveness(system, justice, finish(stabilise(system, justice, SEARCH)))
        confirm_facts(system, liveness.facts, SEARCH, "", "")
        finish(liveness.bound_rounds(SEARCH, found := Findings()))
        verdicts[fair := has_fair_cycle(netlist)] += 1
        if fair:
            assert leads_to(liveness.monitor.system, found.path, *liveness.monitor.targets)
        else:
            confirm_proof(system, 0, found.proof, SEARCH, "", "")
    assert min(verdicts[True], verdicts[False]) > 20


def pipelines(width, faulty=None):
    """Two copies of a register of two stages, and that they differ in the second."""
    circuit, latches, differences = Circuit(), {}, []
    enable, *data = inputs = circuit.inputs(width + 1)
    for place, bit in enumerate(data):
        a, b, c, d = circuit.inputs(4)
        latches |= {a: circuit.choice(enable, bit, a), b: a}
        latches |= {c: bit if place == faulty else circuit.choice(enable, bit, c), d: c}
        differences.append(circuit.xor(b, d))
    system = System(circuit, latches, inputs, dict.fromkeys(latches, False))
    return system, circuit.both(enable, circuit.any_of(differences))


def test_a_word_is_proved_or_refuted_bit_by_bit():
    system, target = pipelines(5)
    finish(prove_by_parts(system, target, SEARCH, found := Findings()))
    confirm_proof(system, target, found.proof, SEARCH, "", "")
    system, target = pipelines(5, faulty=3)
    finish(prove_by_parts(system, target, SEARCH, found := Findings()))
    assert leads_to(system, found.path, target)


def test_correspondence_pairs_the_latches_that_agree():
    assert len(finish(correspond(pipelines(5, faulty=3)[0], SEARCH))) == 2 * 4


def test_sweeping_keeps_every_function():
    swept = 0
    for seed in range(60):
        random, circuit = Random(seed), Circuit()
        nodes = circuit.inputs(5)
        leaves = nodes.copy()
        for _ in range(30):
            make = random.choice([circuit.majority, circuit.choice, circuit.parity, circuit.both])
            nodes.append(
                make(
                    *(
                        random.choice(nodes) * random.choice([1, -1])
                        for _ in range(3 - (make == circuit.both))
                    )
                )
            )
        system = System(
            circuit, dict(zip(leaves[:3], nodes[-3:], strict=True)), leaves[3:], {}, constraint=nodes[-4]
        )
        if smaller := finish(sweep(system, nodes[-5], SEARCH)):
            swept += 1
            new, target = smaller
            before = [nodes[-5], system.constraint, *(system.latches[latch] for latch in new.latches)]
            for row in range(32):
                state = {leaf for at, leaf in enumerate(leaves) if row >> at & 1}
                assert system.values_in(state, before) == new.values_in(
                    state, [target, new.constraint, *new.latches.values()]
                )
    assert swept > 20


@given(randoms)
def test_threads_change_no_verdict(random):
    threads, before = random.choice([2, 5]), threading.active_count()
    machine = NetlistMachine(netlist := random_netlist(random))
    claims, steps = claims_of(machine, Plan(shortest=True), threads=threads), distance(netlist)
    assert len(claims[0].trace or ()) == (0 if steps is None else steps + 1)
    assert claims[0].status == "proved" if steps is None else ends_badly(netlist, machine.witness(claims))
    machine = NetlistMachine(netlist := random_live_netlist(random))
    witness = machine.witness(claims_of(machine, Plan(), threads=threads))
    assert is_fair_lasso(netlist, witness) if has_fair_cycle(netlist) else witness == "0\nj0\n.\n"
    assert threading.active_count() <= before


def test_a_time_out_ends_the_threads():
    before = threading.active_count()
    model = tollens.parse(
        "state n: bits(40); init n = 0; step n' = n + 1; invariant n != -1; reach n = 3; reach n = -2"
    )
    assert model.verify(threads=3, timeout=0.3).claims[0].status == "unknown"
    assert threading.active_count() <= before
