import csv
from itertools import product
from pathlib import Path
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tollens import parse
from tollens.base.errors import Source
from tollens.formats.circuits.aiger import parse_aiger, read_aiger
from tollens.solving.search import Settings
from tollens.tasks.verify.machine import Plan, verify
from tollens.tasks.verify.netlists import NetlistMachine

DATA = Path(__file__).parents[4] / "shared/data"
randoms = st.integers(0, 2**32).map(Random)


def random_netlist(random):
    inputs, latches, gates = random.randint(0, 2), random.randint(1, 7), []

    def literal():
        return random.randrange(2, 2 * (inputs + latches + len(gates) + 1))

    def gate(a, b):
        gates.append(f"{2 * (inputs + latches + len(gates) + 1)} {a} {b}")
        return 2 * (inputs + latches + len(gates))

    def function():
        a, b, c = literal(), literal(), literal()
        shapes = [
            lambda: a,
            lambda: gate(a, b),
            lambda: gate(gate(a, b) ^ 1, gate(a ^ 1, random.choice([c, b ^ 1])) ^ 1),
        ]
        return random.choice(shapes)() ^ random.randrange(2)

    own = [2 * (inputs + at + 1) for at in range(latches)]
    lines = [str(2 * at + 2) for at in range(inputs)]
    lines += [f"{latch} {function()} {random.choice([0, 0, 0, 0, 1, latch])}" for latch in own]
    bad = 1
    for latch in random.sample(own, min(latches, 4)):
        bad = gate(bad, latch ^ (random.random() < 0.3))
    constraints = [str(function())] * (random.random() < 0.3)
    header = f"aag {inputs + latches + len(gates)} {inputs} {latches} 0 {len(gates)} 1 {len(constraints)}"
    return parse_aiger(Source("random.aag", "\n".join([header, *lines, str(bad), *constraints, *gates, ""])))


def distance(netlist):
    layer = set(
        product(*[(False, True) if latch.reset is None else (latch.reset,) for latch in netlist.latches])
    )
    seen, steps = set(), 0
    while layer:
        seen |= layer
        choices = product(product((False, True), repeat=len(netlist.inputs)), layer)
        runs = [netlist.evaluate(inputs + state) for inputs, state in choices]
        runs = [value for value in runs if all(value(pin.literal) for pin in netlist.constraints)]
        if any(value(netlist.bad[0].literal) for value in runs):
            return steps
        layer = {tuple(value(latch.next) for latch in netlist.latches) for value in runs} - seen
        steps += 1
    return None


def ends_badly(netlist, witness):
    status, name, state, *rows, end = witness.splitlines()
    assert (status, name, end) == ("1", "b0", ".")
    held = [digit == "1" for digit in state]
    assert all(latch.reset in (None, value) for latch, value in zip(netlist.latches, held, strict=True))
    for row in rows:
        assert len(row) == len(netlist.inputs)
        value = netlist.evaluate([*map(int, row), *held])
        assert all(value(pin.literal) for pin in netlist.constraints)
        held = [value(latch.next) for latch in netlist.latches]
    return value(netlist.properties[0].literal)


@given(randoms)
def test_every_method_agrees_with_explicit_search(random):
    for netlist in (random_netlist(random) for _ in range(3)):
        machine, steps = NetlistMachine(netlist), distance(netlist)
        for plan in Plan(), Plan(method="pdr"), Plan(invariant=True):
            [claim] = verify(lambda _, machine=machine: machine, Settings(), plan).claims
            if steps is None:
                assert machine.witness([claim]) == "0\nb0\n.\n"
            else:
                assert len(claim.trace) == steps + 1 and ends_badly(netlist, machine.witness([claim]))


@pytest.mark.parametrize("width", [4, 5, 6])
def test_the_first_trace_may_be_long_but_the_search_goes_on(width):
    text = f"state n: bits({width}); input leap: bool; init n = 0; step n' = if leap then n + 3 else n + 1"
    model = parse(f"{text}\ninvariant n != -1")
    first, shortest = (model.verify(method="pdr", shortest=flag).claims[0].trace for flag in (False, True))
    steps = sum(divmod(2**width - 1, 3))
    assert len(first) >= len(shortest) == steps + 1
    assert model.verify(method="pdr", shortest=False, depth=steps - 1).status == "unknown"


@pytest.mark.skipif(not DATA.exists(), reason="the public circuits are not beside the checkout")
def test_public_circuits_get_their_verdicts():
    with open(DATA / "SOURCES.tsv", encoding="utf-8") as file:
        rows = [row for row in csv.reader(file, delimiter="\t") if row[1].startswith(("safe", "unsafe"))]
    rows = [row for row in rows if "/hwmcc/" in row[0]]
    assert rows
    for name, verdict, *_ in rows:
        machine = NetlistMachine(netlist := read_aiger(DATA / name))
        result = verify(lambda _, machine=machine: machine, Settings(), Plan(shortest=False))
        assert result.status == ("proved" if verdict == "safe" else "refuted"), name
        assert verdict == "safe" or ends_badly(netlist, machine.witness(result.claims))
