"""A machine that is written as AIGER keeps its verdicts, for us and for ABC."""

import re
import shutil
import subprocess
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, settings
from tasks.verify.random_machines import RandomMachine
from tasks.verify.random_protocols import RandomProtocol
from tasks.verify.test_circuits import random_netlist, randoms

from tollens import load, parse
from tollens.base.errors import Source
from tollens.cli import run
from tollens.formats.circuits.aiger import parse_aiger
from tollens.formats.circuits.aiger_writer import as_aiger, design_of
from tollens.solving.search import Settings
from tollens.tasks.equiv.compare import compare
from tollens.tasks.verify.as_design import as_design
from tollens.tasks.verify.machine import Plan, verify
from tollens.tasks.verify.netlists import NetlistMachine

EXAMPLES = Path(__file__).parents[3] / "examples"
MACHINES = [
    path
    for path in sorted(EXAMPLES.glob("*.tol"))
    if re.search(r"(?m)^ *(invariant|reach) ", path.read_text())
]
SAFETY = re.compile(r" *(invariant|reach) ")
ABC = shutil.which("berkeley-abc") or shutil.which("yosys-abc")
ACTIONS = """
state n: 0..3
state up: bool
init n = 0
{fair}action rise when {guard}: n := n + 1
action flip when n < 3: up := not up
property eventually n = 3
property always eventually up
invariant n < 3
"""


def read_back(design):
    return parse_aiger(Source("out.aag", as_aiger(design, binary=False).decode()))


def outcomes(claims):
    """The steps to each bad state, and then whether each property has a lasso."""
    lengths = [len(claim.trace) - 1 if claim.trace else None for claim in claims if not is_endless(claim)]
    return lengths, [claim.trace is not None for claim in claims if is_endless(claim)]


def is_endless(claim):
    return bool(re.search(r"\b(always|eventually|until)\b", claim.text))


def assert_same_verdicts(model):
    netlist = read_back(as_design(model._problem))
    theirs = outcomes(verify(lambda _: NetlistMachine(netlist), Settings(), Plan(shortest=True)).claims)
    lengths, lassos = outcomes(model.verify(sanity=False).claims)
    assert theirs in [(lengths, lassos), ([*lengths, None], lassos)]  # sound assignments are not listed
    assert not netlist.constraints and all(latch.reset is not None for latch in netlist.latches)


@settings(max_examples=settings().max_examples // 4)
@given(randoms)
def test_a_random_machine_keeps_its_verdicts(random):
    integers = random.choice(["auto", "direct", "order", "binary"])
    assert_same_verdicts(parse(RandomMachine(random).text).with_encodings(integers=integers))


@settings(max_examples=settings().max_examples // 10)
@given(randoms)
def test_a_random_protocol_keeps_its_properties(random):
    model = parse(RandomProtocol(random).text)
    netlist = read_back(as_design(model._problem))
    theirs = verify(lambda _: NetlistMachine(netlist), Settings(), Plan(shortest=False)).claims
    ours = model.verify(sanity=False).claims
    assert [each.status for each in theirs[len(netlist.bad) :]] == [each.status for each in ours[:2]]


@pytest.mark.parametrize("fair", ["", "fair "])
@pytest.mark.parametrize("guard", ["n < 3", "n < 3 and up", "true"])
def test_actions_and_properties_keep_their_verdicts(fair, guard):
    assert_same_verdicts(parse(ACTIONS.format(fair=fair, guard=guard)))


@settings(max_examples=settings().max_examples // 4)
@given(randoms)
def test_a_circuit_is_converted_as_it_is(random):
    netlist = random_netlist(random)
    assert compare(netlist, read_back(design_of(netlist)), Settings()).status == "proved"


@pytest.mark.skipif(not ABC, reason="ABC is missing")
@pytest.mark.parametrize("source", [*MACHINES, *range(12)], ids=lambda each: getattr(each, "name", each))
def test_abc_gives_our_verdicts(tmp_path, source):
    if isinstance(source, int):
        (tmp_path / "random.tol").write_text(RandomMachine(Random(source)).text)
        source = tmp_path / "random.tol"
    lines = [str(at) for at, line in enumerate(source.read_text().splitlines(), 1) if SAFETY.match(line)]
    picked = [f"--claim={line}" for line in lines]  # ABC reads no justice properties
    assert run(["compile", str(source), "-o", str(tmp_path / "out.aig"), *picked]) == 0
    command = [ABC, "-c", "read out.aig; pdr -a"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "Undecided = 0" in said, said
    found = {int(number) for number in re.findall(r"Output +(\d+) was (?:trivially )?asserted", said)}
    assert found == {
        at for at, claim in enumerate(load(source).verify(sanity=False, claim=lines).claims) if claim.trace
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-e", "a or b"], "is no state machine"),
        (["-e", "state a: bool"], "no claim to write"),
        (["-e", "state a: bool; reach a", "--depth", "1"], "not for AIGER"),
    ],
)
def test_what_is_no_circuit_is_refused(tmp_path, capsys, arguments, message):
    assert run(["compile", *arguments, "-o", str(tmp_path / "out.aig")]) == 2
    assert message in capsys.readouterr().err and not list(tmp_path.iterdir())
