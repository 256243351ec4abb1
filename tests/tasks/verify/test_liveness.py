from itertools import product

import pytest
from hypothesis import given
from tasks.verify.test_circuits import random_netlist, randoms

from tollens.base.errors import InternalError, Source
from tollens.formats.circuits.aiger import parse_aiger
from tollens.formats.circuits.netlist import Justice, Pin
from tollens.solving.search import Settings
from tollens.tasks.verify.lassos import Lasso
from tollens.tasks.verify.machine import Plan, verify
from tollens.tasks.verify.netlists import NetlistMachine


def random_live_netlist(random):
    netlist = random_netlist(random)
    end, span = 2 * (len(netlist.inputs) + len(netlist.latches) + len(netlist.gates) + 1), netlist.bad[0].span
    justice = Justice("j", [random.randrange(end) for _ in range(random.choice([0, 1, 1, 2, 3]))], span)
    fairness = [Pin("f", random.randrange(2, end), span)] * (random.random() < 0.3)
    return netlist._replace(bad=(), justice=[justice], fairness=fairness)


def recurring(netlist):
    return {*netlist.justice[0].literals, *(pin.literal for pin in netlist.fairness)}


def has_fair_cycle(netlist):
    """Whether the steps within some strongly connected set of reachable states make every literal true."""
    steps, wanted = {}, recurring(netlist)
    pending = list(product(*[(False, True) if x.reset is None else (x.reset,) for x in netlist.latches]))
    while pending:
        if (state := pending.pop()) not in steps:
            choices = product((False, True), repeat=len(netlist.inputs))
            steps[state] = [
                (tuple(value(x.next) for x in netlist.latches), set(filter(value, wanted)))
                for value in (netlist.evaluate(inputs + state) for inputs in choices)
                if all(value(pin.literal) for pin in netlist.constraints)
            ]
            pending += [after for after, _ in steps[state]]
    beyond = {}
    for state in steps:
        beyond[state], layer = set(), {state}
        while layer:
            beyond[state] |= layer
            layer = {after for each in layer for after, _ in steps[each]} - beyond[state]
    for state in steps:
        inner = [true for each in beyond[state] for after, true in steps[each] if state in beyond[after]]
        if inner and set().union(*inner) == wanted:
            return True
    return False


def is_fair_lasso(netlist, witness):
    """As the format has it: the state after the last inputs has been seen before."""
    status, name, state, *rows, end = witness.splitlines()
    assert (status, name, end) == ("1", "j0", ".")
    states, values = [[digit == "1" for digit in state]], []
    assert all(latch.reset in (None, value) for latch, value in zip(netlist.latches, states[0], strict=True))
    for row in rows:
        values.append(value := netlist.evaluate([*map(int, row), *states[-1]]))
        assert all(value(pin.literal) for pin in netlist.constraints)
        states.append([value(latch.next) for latch in netlist.latches])
    loop = values[states.index(states[-1]) :]
    return loop and all(any(value(literal) for value in loop) for literal in recurring(netlist))


def claims_of(machine, plan, **settings):
    return verify(lambda _: machine, Settings(**settings), plan).claims


@given(randoms)
def test_justice_agrees_with_a_search_for_fair_cycles(random):
    netlist = random_live_netlist(random)
    machine, refuted = NetlistMachine(netlist), has_fair_cycle(netlist)
    for plan in Plan(), Plan(method="pdr"):
        witness = machine.witness(claims_of(machine, plan, certify=random.random() < 0.1))
        assert is_fair_lasso(netlist, witness) if refuted else witness == "0\nj0\n.\n"


def test_the_replay_rejects_a_loop_that_is_open_or_unfair():
    machine = NetlistMachine(parse_aiger(Source("t.aag", "aag 2 1 1 0 0 0 0 1\n2\n4 2\n1\n4\n")))
    on = set(machine.system.inputs)
    assert len(machine.replay_lasso(0, Lasso([on, on], 1))) == 2
    for lasso, fault in (Lasso([on, on], 0), "does not close"), (Lasso([set()], 0), "not fair"):
        with pytest.raises(InternalError, match=fault):
            machine.replay_lasso(0, lasso)
