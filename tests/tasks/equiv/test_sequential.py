import json
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from tasks.verify.test_circuits import random_netlist, randoms

from tollens.cli import run
from tollens.solving.search import Settings
from tollens.tasks.equiv.compare import compare

TOGGLE = "aag 1 0 1 1 0\n2 3\n2\n"
# It counts to four, and its low bit is the output.
COUNTER = "aag 5 0 2 1 3\n2 3\n4 10\n2\n6 4 2\n8 5 3\n10 9 7\n"


def starts(netlist):
    choices = [(False, True) if latch.reset is None else (latch.reset,) for latch in netlist.latches]
    return product(*choices)


def observed(netlist, inputs, state):
    value = netlist.evaluate([*inputs, *state])
    ends = [value(pin.literal) for pin in (*netlist.bad, *netlist.constraints)]
    return ends, tuple(value(latch.next) for latch in netlist.latches)


def steps_to_a_difference(first, second):
    shared = [
        at
        for at, (a, b) in enumerate(zip(first.latches, second.latches, strict=True))
        if a.reset is b.reset is None
    ]
    layer = {(a, b) for a in starts(first) for b in starts(second) if all(a[at] == b[at] for at in shared)}
    seen, steps = set(), 0
    while layer:
        seen |= layer
        choices = product(product((False, True), repeat=len(first.inputs)), layer)
        moves = [(observed(first, inputs, a), observed(second, inputs, b)) for inputs, (a, b) in choices]
        if any(ours[0] != theirs[0] for ours, theirs in moves):
            return steps
        layer, steps = {(ours[1], theirs[1]) for ours, theirs in moves} - seen, steps + 1
    return None


@given(randoms)
def test_a_changed_latch_makes_a_difference_when_explicit_search_finds_one(random):
    first = random_netlist(random)
    latches = list(first.latches)
    at = random.randrange(len(latches))
    changes = [
        {"next": latches[at].next ^ 1},
        {"next": random.choice(latches).next},
        {"reset": None},
        {"reset": True},
    ]
    latches[at] = latches[at]._replace(**random.choice(changes))
    second = first._replace(latches=latches)
    result = compare(first, second, Settings(certify=random.random() < 0.2))
    assert (len(result.trace) - 1 if result.trace else None) == steps_to_a_difference(first, second)
    assert result.status == ("refuted" if result.trace else "proved")
    ends = []
    for side, netlist in [("first", first), ("second", second)] * bool(result.trace):
        state = [result.start[side][x.name] if x.reset is None else x.reset for x in netlist.latches]
        for inputs in result.trace:
            seen, state = observed(netlist, inputs.values(), state)
        ends.append(seen)
    assert not ends or ends[0] != ends[1]


@pytest.mark.parametrize(
    ("second", "options", "code", "fields"),
    [
        (COUNTER, [], 0, {"status": "proved"}),
        (
            "aag 0 0 0 1 0\n0\n",
            [],
            1,
            {"trace": [{}, {}], "outputs": [{"name": "o0", "first": True, "second": False}]},
        ),
        ("aag 0 0 0 1 0\n0\n", ["--depth", "0"], 3, {"status": "unknown", "depth": 0}),
        (COUNTER, ["--timeout", "0"], 3, {"status": "unknown"}),
    ],
)
def test_the_latches_need_not_match(tmp_path, monkeypatch, capsys, second, options, code, fields):
    monkeypatch.chdir(tmp_path)
    Path("a.aag").write_text(TOGGLE)
    Path("b.aag").write_text(second)
    assert run(["equiv", "a.aag", "b.aag", "--json", *options]) == code
    found = json.loads(capsys.readouterr().out)
    assert fields.items() <= found.items() and "claims" not in found
