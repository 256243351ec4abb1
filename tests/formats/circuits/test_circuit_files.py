"""AIGER, .bench, limboole and TPTP."""

import gzip
from contextlib import suppress
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tollens
from tollens.formats.circuits.aiger import read_aiger
from tollens.tasks.loading import Request, read

DATA = Path(__file__).parents[4] / "shared/data"
needs_data = pytest.mark.skipif(not DATA.exists(), reason="needs the shared data")
ASCII = (
    b"aag 9 1 2 0 2 1 1\n18\n4 8 1\n6 7 6\n8\n19\n8 10 6\n10 18 5\ni0 go now\nl1 free\nb0 fault\nc\nnote\n"
)
BINARY = b"aig 5 1 2 0 2 1 1\n10 1\n7 6\n10\n3\n\x03\x03\x02\x02i0 go now\nl1 free\nb0 fault\nc\n\xff\0"
SAMPLES = {
    "a.aag": ASCII,
    "a.aig": BINARY,
    "a.bench": b"INPUT(a)\nOUTPUT(z) # out\nz = nand(a, q)\nq = DFF(z)\n",
    "a.in": b"% note\n(a-b -> !c) & (c <- d[1]) <-> e",
    "a.p": b"fof(a, axiom, (p => 'q r'), file('x', [y])).\ncnf(1, conjecture, ~p | $true). /* */",
}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("circuits")

    def saved(name, content):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return str(folder / name)

    return saved


@pytest.mark.parametrize(
    "content",
    [ASCII, BINARY, gzip.compress(BINARY, mtime=0), ASCII.decode().replace("\n", "\r\n").encode("utf-16")],
)
def test_both_forms_of_aiger_give_one_netlist(saved, content):
    netlist = read_aiger(saved("circuit", content))
    assert [pin[:2] for pin in (*netlist.inputs, *netlist.bad, *netlist.constraints)] == [
        ("go now", 2),
        ("fault", 10),
        ("c0", 3),
    ]
    assert [(each.name, each.next, each.reset) for each in netlist.latches] == [
        ("l0", 10, True),
        ("free", 7, None),
    ]
    assert [sorted(gate.operands) for gate in netlist.gates] == [[2, 5], [6, 8]]


def test_every_bench_gate(saved):
    kinds = ["AND", "NAND", "OR", "NOR", "XOR", "XNOR"]
    lines = [f"OUTPUT({kind})\n{kind} = {kind}(a, b, c)" for kind in kinds]
    lines += ["OUTPUT(n)\nOUTPUT(1)\nOUTPUT(0)\nn = NOT(m)\nm = BUFF(a)\n1 = vdd\n0 = gnd"]
    netlist = read(Request(saved("all.bench", "\n".join([*lines, "INPUT(a)\nINPUT(b)\nINPUT(c)"]))))
    for row in product([False, True], repeat=3):
        value, odd = netlist.evaluate(row), sum(row) % 2
        expected = [all(row), not all(row), any(row), not any(row), odd, not odd, not row[0], True, False]
        assert [value(pin.literal) for pin in netlist.outputs] == expected


@given(st.integers(0, 255))
def test_a_lookup_table(saved, table):
    text = f"INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(z)\nz = LUT 0x{table:02x} ( a, b, c )"
    solutions = tollens.load(saved("lut.bench", text)).solutions()
    assert sum(1 << each["a"] + 2 * each["b"] + 4 * each["c"] for each in solutions) == table


def test_a_circuit_is_a_model_whose_outputs_hold(saved):
    model = tollens.load(saved("same.aag", "aag 3 2 0 2 1\n2\n4\n7\n2\n6 2 4\ni0 x\ni1 x\no1 x\n"))
    assert list(model.solutions()) == [{"x": True, "x#2": False, "o0": True}]


def test_bad_states_are_claims_and_constraints_are_premises(saved):
    result = tollens.load(saved("bad.aag", "aag 3 2 0 0 1 2 1\n2\n4\n6\n4\n3\n6 2 4\n")).prove()
    assert [(claim.label, claim.line, claim.status) for claim in result.claims] == [
        ("never b0", 4, "proved"),
        ("never b1", 5, "refuted"),
    ]


@pytest.mark.parametrize(
    ("name", "text", "meaning"),
    [
        ("f.in", "a | b & !c -> d <-> e", "((a | (b & !c)) -> d) <-> e"),
        ("f.in", "a->b <-> ~c <- -d / e", "(a -> b) <-> ((!d | e) -> !c)"),
        ("f.p", "fof(x, axiom, (a <= b) & (c <~> d) & (a ~| c)).", "(b -> a) & (c xor d) & !(a | c)"),
        ("f.p", "fof(x, axiom, ~ a ~& 'b'). cnf(y, plain, a | ~c | $false).", "!(!a & b) & (a | !c)"),
    ],
)
def test_connectives(saved, name, text, meaning):
    assert tollens.equiv(tollens.load(saved(name, text)), meaning)


def test_tptp_includes_and_negated_conjectures(saved):
    saved("rules.ax", "cnf(a, axiom, p). cnf(b, axiom, q).")
    goal = "cnf(c, negated_conjecture, ~q)."
    assert tollens.load(saved("all.p", "include('rules.ax')." + goal)).prove().status == "proved"
    assert tollens.load(saved("one.p", "include('rules.ax', [a])." + goal)).prove().status == "refuted"


def test_depth_is_no_obstacle(saved):
    chain = "".join(f"n{i} = NOT(n{i + 1})\n" for i in range(3000))
    assert tollens.load(saved("deep.bench", f"INPUT(n3000)\nOUTPUT(n0)\n{chain}")).solve()["n3000"]
    assert tollens.load(saved("deep.in", "!(" * 3000 + "a" + ")" * 3000)).solve()["a"]


@pytest.mark.parametrize(
    ("name", "content", "line", "cause"),
    [
        ("e.aag", "", 1, "expected an AIGER header"),
        ("e.aag", "aag 1 1 0 0 0 0 0 1\n2\n", 3, "the number of literals in justice property 1"),
        ("e.aag", "aag 1 1 0 0 0 0 0 1\n2\n99999999999\n2\n", 5, "ends before justice literal 2"),
        ("e.aag", "aag 99999999999 0 0 0 99999999999\n", 2, "ends before and-gate 1 of"),
        ("e.aig", "aig 99999999999 99999999999 0 0 0\n", 1, "more than 5,000,000 inputs"),
        ("e.aig", b"aig 99999999999 1 0 0 99999999998\n\2\0", 1, "at byte 36: the file ends in and-gate 2"),
        ("e.aig", b"aig 2 1 0 0 1\n\7\0", 1, "not an earlier literal"),
        ("e.aag", "aag 2 1 0 1 0\n2\n4", 3, "literal 4 is no input"),
        ("e.aag", "aag 2 2 0 0 0\n2\n2", 3, "defined twice"),
        ("e.aag", "aag 2 0 0 0 2\n2 4 1\n4 2 1", 3, "depends on itself"),
        ("e.aag", "aag 2 1 1 0 0\n2\n4 2 2", 3, "resets to 0, 1 or"),
        ("e.aag", "aag 1 1 0 0 0\n2\ni1 x", 3, "there is no input 1"),
        ("e.bench", "INPUT(a)\nb = AND(a, c)", 2, "'c' is never defined"),
        ("e.bench", "INPUT(a)\nb = MUX(a)", 2, "unknown gate 'MUX'"),
        ("e.bench", "INPUT(a)\nb = NOT(a, a)", 2, "takes one operand"),
        ("e.bench", "INPUT(a)\nb = LUT 0x8 (a)", 2, "more than 2 bits"),
        ("e.bench", "\na = NOT(a)", 2, "depends on itself"),
        ("e.in", "a ->\nb -> c", 2, "do not chain"),
        ("e.in", "(a &\nb", 2, r"expected '\)', found the end"),
        ("e.p", "fof(a, axiom,\n![X]: p(X)).", 2, "first-order TPTP is not supported"),
        ("e.p", "cnf(a, axiom, p(b)).", 1, "first-order"),
        ("e.p", "thf(a, axiom, p).", 1, "higher-order"),
        ("e.p", "fof(a, axiom, p & q | r).", 1, "needs brackets"),
        ("e.p", "include('e.p').", 1, "includes itself"),
    ],
)
def test_a_broken_file_gets_a_position_and_a_cause(saved, name, content, line, cause):
    with pytest.raises(tollens.TollensError, match=cause) as caught:
        tollens.load(saved(name, content))
    assert caught.value.line == line


@pytest.mark.parametrize("name", SAMPLES)
@given(data=st.data())
def test_damage_gives_no_other_error(saved, name, data):
    content = SAMPLES[name]
    at, cut = data.draw(st.integers(0, len(content))), data.draw(st.sampled_from([0, 1, 3, 999]))
    patch = bytes(data.draw(st.lists(st.sampled_from(b"0129 \n(),=!'-ac\x80\0"), max_size=2)))
    with suppress(tollens.TollensError):
        assert (
            tollens.load(saved(name, content[:at] + patch + content[at + cut :])).solve().status != "unknown"
        )


@needs_data
def test_the_public_formulas_get_their_verdicts():
    rows = [line.split("\t")[:2] for line in (DATA / "SOURCES.tsv").read_text().splitlines()]
    verdicts = {
        path: verdict.split(" (")[0].lower() for path, verdict in rows if path.startswith("formulas/")
    }
    statuses = {"valid": "proved", "invalid": "refuted", "not valid": "refuted"}
    statuses |= {"satisfiable": "sat", "unsatisfiable": "unsat"}
    assert verdicts
    for path, verdict in verdicts.items():
        model = tollens.load(DATA / path)
        result = model.solve() if "satisfiable" in verdict else model.prove()
        assert result.status == statuses[verdict], path
