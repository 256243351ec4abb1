import json
from pathlib import Path

import pytest

from tollens import load
from tollens.cli import run

EXAMPLES = Path(__file__).parents[2] / "examples"
COUNTER = "state n: 0..9\ninit n = 0\nstep n' = n + 1\n"
# The latch follows the input, but a constraint keeps the input at 0 in the second file.
FOLLOWER = "aag 2 1 1 0 0 2\n2\n4 2\n4\n0\ni0 x\nl0 x\n"
CONSTRAINED = "aag 2 1 1 0 0 1 1\n2\n4 2\n4\n3\n"


@pytest.fixture
def tollens(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("follower.aag").write_text(FOLLOWER)
    Path("constrained.aag").write_text(CONSTRAINED)
    return lambda *arguments: (run([str(argument) for argument in arguments]), *capsys.readouterr())


@pytest.mark.parametrize(
    ("claims", "code", "status", "statuses"),
    [
        ("invariant n < 10; reach n = 2", 0, "proved", ["proved", "reached"]),
        ("invariant n < 2; reach n = 8", 1, "refuted", ["refuted", "unknown"]),
        ("reach n < 0", 1, "refuted", ["unreachable"]),
        ("invariant n < 10; invariant n < 4", 3, "unknown", ["proved", "unknown"]),
    ],
)
def test_the_claims_decide_the_status_and_the_exit_code(tollens, claims, code, status, statuses):
    actual, out, _ = tollens("verify", "-e", COUNTER + claims, "--depth", 3, "--json", "--certify")
    result = json.loads(out)
    assert (actual, result["status"], [c["status"] for c in result["claims"]]) == (code, status, statuses)
    assert len(result["certified"]) >= len(statuses)


@pytest.mark.parametrize(
    ("name", "settings", "lengths"),
    [
        ("river", {}, [8]),
        ("peterson", {}, [None]),
        ("peterson", {"polite": False}, [7]),
        ("interlocking", {}, [None, 4]),
        ("interlocking", {"route_locking": True}, [None, None]),
    ],
)
def test_the_examples(name, settings, lengths):
    claims = load(EXAMPLES / f"{name}.tol", **settings).verify().claims
    assert [claim.trace and len(claim.trace) for claim in claims] == lengths
    assert all(claim.status != "unknown" for claim in claims)


def test_a_wide_trace_has_a_row_for_each_cell(tollens):
    text = "state x[0..29]: 0..1; init sum(x) = 0; step x' = [1 - v for v in x]; reach x[0] = 1"
    lines = tollens("verify", "-e", text)[1].splitlines()
    assert [line.split() for line in lines[1:3]] == [["step", "0", "1"], ["x[0]", "0", "1*"]]
    assert len(lines) == 32


def test_a_waveform_has_each_change(tollens):
    text = """
state w: bits(2)
state s[0..0]: ["a $end", "b"]
state n: -1..0
let q = 1 // n
init w = 0 and n = -1 and s[0] = "b"
step w' = w + 1 and n' = 0 and s'[0] != "b"
reach w = 2
show w, s, q"""
    assert tollens("verify", "-e", text, "--vcd", "-")[1].splitlines()[2:] == [
        "$scope module claim_1 $end",
        *["$var wire 2 % w $end", "$var string 1 & s(0) $end", "$var integer 32 ' q $end"],
        *["$upscope $end", "$enddefinitions $end"],
        *[
            "#0",
            "b0 %",
            "sb &",
            f"b{'1' * 32} '",
            "#1",
            "b1 %",
            r"sa\x20\x24end &",
            "bx '",
            "#2",
            "b10 %",
            "#3",
        ],
    ]


def test_a_witness_has_a_block_for_each_claim(tollens):
    code, out, _ = tollens("verify", "follower.aag", "--witness", "-")
    assert code == 1 and out in [f"1\nb0\n0\n1\n{last}\n.\n0\nb1\n.\n" for last in "01"]
    assert tollens("verify", "follower.aag", "--depth", 0, "--witness", "-")[1].startswith("2\nb0\n.\n")
    assert tollens("verify", "constrained.aag")[:2] == (0, "proved: b0\n")
    assert [claim.status for claim in load("follower.aag").verify().claims] == ["refuted", "proved"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["verify", "follower.aag", "--vcd", "follower.aag"], "one of the inputs"),
        (["verify", "follower.aag", "--vcd", "out", "--witness", "out"], "place of their own"),
        (["verify", "follower.aag", "-D", "n=1"], "takes no --data"),
        (["verify", "follower.aag", "--method", "bmc", "--invariant"], "finds no invariant"),
        (["verify", "-e", COUNTER + "reach n = 1", "--witness", "out"], "for circuits"),
        (["verify", "-e", "a or b"], "no state machine"),
        (["compile", "-e", "a or b", "--depth", 1], "no state machine"),
        (["compile", "-e", COUNTER + "reach n = 1", "--depth", 10**9], "variables"),
        (["compile", "-e", COUNTER], "is a state machine"),
        (
            ["verify", "-e", "state x: bits(32); step x' = x * x; reach x = 1", "--limit", "clauses=500"],
            "gates",
        ),
        (["count", "-e", COUNTER], "is a state machine"),
    ],
)
def test_bad_usage_is_explained(tollens, arguments, message):
    code, _, err = tollens(*arguments)
    assert code == 2 and message in err
    assert Path("follower.aag").read_text() == FOLLOWER and not Path("out").exists()


def test_a_loop_and_its_actions_reach_json_and_vcd(tollens):
    text = "state n: 0..2; init n = 0; action to(k in 1..1) when n = 0: n := k; property eventually n = 2"
    code, out, _ = tollens("verify", "-e", text, "--deadlock", "--json", "--vcd", "out.vcd")
    loop, deadlock = json.loads(out)["claims"]
    assert (code, loop["trace"], loop["loop"]) == (1, [{"n": 0}, {"n": 1}], 1)
    assert (loop["actions"], deadlock["actions"]) == (["to(1)", None], ["to(1)"])
    assert "sto(1) " in Path("out.vcd").read_text()


def test_a_circuit_whose_constraint_ends_every_run_earns_a_warning(tollens):
    Path("ending.aag").write_text("aag 1 0 1 0 0 1 1\n2 1\n0\n3\n")
    assert "no step can be taken" in tollens("verify", "ending.aag")[2]
    assert tollens("verify", "ending.aag", "--no-sanity")[::2] == (0, "")
    assert "refuted in 0 steps: no deadlock" in tollens("verify", "ending.aag", "--deadlock")[1]


def test_prove_picks_claims_too(tollens):
    assert tollens("prove", "-e", 'p; prove "this": p; prove q', "--claim", "this") == (
        0,
        "proved: this\n",
        "",
    )
