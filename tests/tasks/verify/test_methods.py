"""Each method on its own, also where the portfolio would be done before its turn came."""

import threading
from collections import Counter
from itertools import islice
from random import Random

import pytest
from hypothesis import given
from tasks.verify.test_circuits import distance, ends_badly, random_netlist, randoms
from tasks.verify.test_liveness import claims_of, has_fair_cycle, is_fair_lasso, random_live_netlist

import tollens
from tollens.base.errors import InternalError
from tollens.circuit.gates import FALSE, Circuit
from tollens.circuit.phases import Orbit
from tollens.circuit.system import System
from tollens.solving.search import Search, Settings
from tollens.tasks.verify.machine import Plan
from tollens.tasks.verify.methods import correspondence, pdr
from tollens.tasks.verify.methods.bounded import find_path, induct
from tollens.tasks.verify.methods.confirming import confirm_facts, confirm_orbit, confirm_proof
from tollens.tasks.verify.methods.correspondence import correspond, merge_equals
from tollens.tasks.verify.methods.findings import Findings
from tollens.tasks.verify.methods.liveness import Liveness
from tollens.tasks.verify.methods.parts import prove_by_parts
from tollens.tasks.verify.methods.portfolio import ON_LOOPS, TEMPERS
from tollens.tasks.verify.methods.stabilising import stabilise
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


def problems(count):
    """Systems, each with a target and the steps to it. Some have `init` in place of resets."""
    for seed in range(count):
        machine = NetlistMachine(netlist := random_netlist(Random(seed)))
        system = machine.system
        if seed % 4 == 3:
            system = system._replace(resets={}, init=system.circuit.all_of(system.reset_literals()))
        yield system, machine.goals[0].target, distance(netlist)


def is_right(system, target, found, steps):
    if found.proof:
        confirm_proof(system, target, found.proof, SEARCH, "", "")
        return steps is None
    return steps is not None and leads_to(system, found.path, target)


@pytest.mark.parametrize("temper", TEMPERS.values())
def test_pdr_of_each_temper_agrees_with_explicit_search(temper, monkeypatch):
    monkeypatch.setattr(pdr, "FEWEST_HIDDEN", 0)
    monkeypatch.setattr(pdr, "LEAST_PART_HIDDEN", 0)
    outcomes = set()
    for system, target, steps in problems(150):
        finish((method := pdr.Pdr(system, [target], SEARCH, temper=temper)).run(target, found := Findings()))
        assert is_right(system, target, found, steps) and (found.proof or len(found.path) == steps + 1)
        outcomes.add((steps is None, 0 < len(method._hidden) < len(system.latches)))
    assert {(True, temper.hides), (False, temper.hides)} <= outcomes


def test_blocking_counterexamples_to_generalisation_leads_to_other_lemmas():
    def lemmas(system, target, eager):
        finish(
            pdr.Pdr(system, [target], SEARCH, temper=pdr.Temper(eager=eager)).run(target, found := Findings())
        )
        return found.proof.clauses

    safe = [(system, target) for system, target, steps in problems(300) if steps is None]
    assert sum(lemmas(*problem, True) != lemmas(*problem, False) for problem in safe) > 2


def test_bounded_search_and_induction_agree_with_explicit_search():
    depths = Counter()
    for system, target, steps in problems(150):
        found = Findings()
        turns = zip(
            find_path(system, target, SEARCH, found), induct(system, target, SEARCH, found), strict=False
        )
        for _ in islice(turns, 40):
            if found.settled:
                break
        if found.settled:
            assert is_right(system, target, found, steps) and (found.proof or len(found.path) == steps + 1)
            depths[("k", found.proof.k > 1) if found.proof else ("steps", steps > 1)] += 1
    assert len(depths) == 4 and min(depths.values()) > 5


def test_parts_agree_with_explicit_search():
    """Independent circuits side by side, which fail as soon as one does."""
    verdicts = Counter()
    for seed in range(60):
        circuit, latches, inputs, resets, bad, distances = Circuit(), {}, [], {}, [], []
        for netlist in map(random_netlist, map(Random, range(3 * seed, 3 * seed + 3))):
            leaves = circuit.inputs(len(netlist.inputs) + len(netlist.latches))
            literal_of = netlist.build(circuit, leaves)
            inputs += leaves[: len(netlist.inputs)]
            for leaf, latch in zip(leaves[len(netlist.inputs) :], netlist.latches, strict=True):
                latches[leaf] = literal_of(latch.next)
                resets |= {} if latch.reset is None else {leaf: latch.reset}
            bad.append(literal_of(netlist.bad[0].literal))
            distances.append(distance(netlist._replace(constraints=())))
        system, target = System(circuit, latches, inputs, resets), circuit.any_of(bad)
        finish(prove_by_parts(system, target, SEARCH, found := Findings()))
        if found.proof or found.path:
            assert is_right(system, target, found, min(set(distances) - {None}, default=None))
            verdicts[found.path is None] += 1
    assert min(verdicts[True], verdicts[False]) > 3


@pytest.mark.parametrize("method", ON_LOOPS.values())
def test_each_method_for_loops_agrees_with_a_search_for_fair_cycles(method):
    verdicts = Counter()
    for seed in range(200):
        machine = NetlistMachine(netlist := random_live_netlist(Random(seed)))
        system, justice = machine.system, machine.goals[0].justice
        liveness = Liveness(system, justice, finish(stabilise(system, justice, SEARCH)))
        confirm_facts(system, liveness.facts, SEARCH, "", "")
        finish(method(liveness, SEARCH, found := Findings()))
        if found.path:
            assert has_fair_cycle(netlist)
            assert leads_to(liveness.monitor.system, found.path, *liveness.monitor.targets)
        elif found.proof:
            assert not has_fair_cycle(netlist)
            confirm_proof(system, 0, found.proof, SEARCH, "", "")
        verdicts.update(refuted=bool(found.path), proved=bool(found.proof), at_rest=bool(liveness.facts))
    assert min(verdicts.values()) > 8


def test_a_false_orbit_is_not_confirmed():
    circuit = Circuit()
    clock, enable = circuit.inputs(2)
    system = System(circuit, {clock: circuit.xor(clock, enable)}, [enable], {clock: False})
    with pytest.raises(InternalError, match="go round in a cycle"):
        confirm_orbit(system, Orbit([], [(-clock,), (clock,)]), SEARCH, "", "")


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
    system, _ = pipelines(5, faulty=3)
    assert len(finish(correspond(system, [*system.latches], SEARCH))) == 2 * 4


@pytest.mark.parametrize("with_gates", [False, True])
@pytest.mark.parametrize("states", [1, correspondence.FIRST_STATES])
def test_merging_equals_keeps_the_shortest_path(with_gates, states, monkeypatch):
    monkeypatch.setattr(correspondence, "FIRST_STATES", states)
    monkeypatch.setattr(correspondence, "WORTHWHILE", 0)
    merged = Counter()
    for system, target, steps in problems(200):
        found = Findings()
        if smaller := finish(merge_equals(system, target, SEARCH, found, with_gates)):
            finish(pdr.Pdr(smaller[0], [smaller[1]], SEARCH).run(smaller[1], found))
            assert is_right(system, target, found, steps) and (found.proof or len(found.path) == steps + 1)
            gates = {abs(literal) for clause in found.lemmas for literal in clause} - system.latches.keys()
            merged[steps is None, bool(gates)] += 1
    assert min(merged[True, with_gates], merged[False, with_gates]) > 5


def test_signal_correspondence_sees_through_retiming():
    """A sum is delayed on one side, and its operands on the other."""
    circuit = Circuit()
    a, b, late_a, late_b, late_sum, ours, theirs = circuit.inputs(7)
    latches = {late_a: a, late_b: b, late_sum: circuit.xor(a, b), ours: circuit.xor(ours, late_sum)}
    latches[theirs] = circuit.xor(theirs, circuit.xor(late_a, late_b))
    task = System(circuit, latches, [a, b], dict.fromkeys(latches, False)), circuit.xor(ours, theirs), SEARCH
    assert finish(merge_equals(*task, Findings(), with_gates=False)) is None
    assert finish(merge_equals(*task, Findings(), with_gates=True))[1] == FALSE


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
