"""Words in traces, Yosys's names, and the way from Verilog to a replayed trace."""

import json
import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import tollens as api

ROOT = Path(__file__).parents[2]
needs_yosys = pytest.mark.skipif(
    not (shutil.which("yosys") and shutil.which("vcd2fst")), reason="Yosys or vcd2fst is missing"
)
# Two latches follow two inputs, and the bad state is that both hold. Nothing reads the first input.
PAIR = "aag 6 3 2 0 1 1\n2\n4\n6\n8 4\n10 6\n12\n12 10 8\n"
MAP = (
    "input 0 0 clk\ninput 1 0 d\ninput 2 1 d\nlatch 0 0 q\nlatch 0 0 u.q\ninvlatch 1 1 q\ninvlatch 1 1 u.q\n"
)


def saved(name, text):
    Path(name).write_text(text)
    return name


def wires(names, outputs=None, negated=()):
    """A circuit whose outputs repeat its inputs."""
    gates = [f"{y} = {'NOT' if y in negated else 'BUF'}({x})" for x, y in zip(names, outputs, strict=True)]
    return "\n".join([*(f"INPUT({x})" for x in names), *(f"OUTPUT({y})" for y in outputs), *gates])


def all_set(names):
    """A circuit that is bad once each of these inputs is true."""
    lines = [f"INPUT({name})" for name in names]
    return "\n".join([*lines, "OUTPUT(bad)", "bad = DFF(all)", f"all = AND({', '.join(names)})"])


def first_state(out):
    rows = [re.split(r"(?<=\*) |\s{2,}", line.strip()) for line in out.splitlines()[1:]]
    return dict(zip(rows[0][1:], rows[1][1:], strict=True))


@pytest.mark.parametrize(
    ("names", "shown"),
    [
        ([f"d[{at}]" for at in (2, 0, 1)], {"d": "7"}),
        ([f"d[{at}]" for at in range(12)], {"d": "4095 (0xfff)"}),
        ([f"d[{at}]" for at in range(65)], {"d": "0x1" + "f" * 16}),
        (["d[1]", "d[2]", "d[5]"], {"d[2:1]": "3", "d[5]": "true"}),
        (["d[0]"], {"d[0]": "true"}),
        (["m[1][0]", "m[1][1]", "m[0][0]", "m[0][1]"], {"m[0]": "3", "m[1]": "3"}),
        (["d[0]", "d[1]", "d"], {"d[0]": "true", "d[1]": "true", "d": "true"}),
        (["d[0]", "d[999999999]", "d[01]"], {"d[0]": "true", "d[999999999]": "true", "d[01]": "true"}),
    ],
)
def test_bits_are_gathered_into_words_but_not_in_json(tollens, names, shown):
    saved("a.bench", all_set(names))
    assert first_state(tollens("verify", "a.bench", "--show", names[0][0])[1]) == shown
    [claim] = json.loads(tollens("verify", "a.bench", "--json")[1])["claims"]
    assert list(claim["trace"][0]) == [*names, "bad"]
    result = pickle.loads(pickle.dumps(api.load("a.bench").verify()))
    assert str(result).strip() == tollens("verify", "a.bench")[1].strip()


def test_a_difference_is_given_in_words(tollens):
    inputs, outputs = ([f"{name}[{at}]" for at in range(16)] for name in "xy")
    saved("a.bench", wires(inputs, outputs))
    saved("b.bench", wires(inputs, outputs, negated=["y[15]"]))
    found = json.loads(tollens("equiv", "a.bench", "b.bench", "--json")[1])
    assert [output["name"] for output in found["outputs"]] == ["y[15]"]
    x = sum(found["counterexample"][name] << at for at, name in enumerate(inputs))
    assert tollens("equiv", "a.bench", "b.bench")[1].splitlines()[1:] == [
        f"  x = {x} (0x{x:04x})",
        f"y is {x} (0x{x:04x}) in a.bench, but {x ^ 0x8000} (0x{x ^ 0x8000:04x}) in b.bench",
    ]


@pytest.mark.parametrize(
    ("names", "columns"),
    [
        ("w,g[2]", ["w", "g[2,1]", "g[2,2]"]),
        ("g[1, 2], w, w", ["g[1,2]", "w"]),
        ("g[?,1]", ["g[1,1]", "g[2,1]"]),
    ],
)
def test_show_picks_the_columns_of_a_model(tollens, names, columns):
    text = "state w: bits(16); state g[1..2, 1..2]: bool; reach w = 0xbeef"
    state = first_state(tollens("verify", "-e", text, "--show", names)[1])
    assert list(state) == columns and state.get("w", "48879 (0xbeef)") == "48879 (0xbeef)"


def test_a_map_names_the_pins_and_the_clock_ticks(tollens):
    arguments = "verify", saved("a.aag", PAIR), "--map", saved("a.map", MAP)
    assert first_state(tollens(*arguments)[1]) == {"d": "3", "q": "2"}
    [claim] = json.loads(tollens(*arguments, "--json")[1])["claims"]
    assert list(claim["trace"][0]) == ["clk", "d[0]", "d[1]", "q[0] u.q[0]", "!q[1] !u.q[1]"]
    vcd = tollens(*arguments, "--vcd", "-")[1]
    assert "$var wire 2 ( u.q [1:0] $end" in vcd and "100 ps" in vcd
    assert re.findall(r"#(\d+)\n([01])%", vcd) == [("0", "0"), ("10", "1"), ("15", "0")]
    saved("a.map", MAP.replace("clk", "phi"))
    assert "1 ns" in tollens(*arguments, "--vcd", "-")[1]
    assert tollens(*arguments, "--vcd", "-", "--clock", "phi")[1] == vcd.replace("clk", "phi")


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        ("input 3 0 d", [], "a.map:1:1: error: a.aag has no input 3"),
        ("\nwire 14 0 d", [], "a.map:2:1: error: a.aag has no literal 14"),
        (PAIR, [], "expected a line such as"),
        (MAP, ["--show", "qq"], "did you mean 'q'?"),
        (MAP, ["--show", "q[2]"], "the trace has no 'q[2]'"),
        (MAP, ["--clock", "d"], "no gate reads: clk"),
        (MAP, ["--vcd", "a.map"], "one of the inputs"),
    ],
)
def test_bad_names_are_explained(tollens, text, arguments, message):
    code, _, err = tollens("verify", saved("a.aag", PAIR), "--map", saved("a.map", text), *arguments)
    assert code == 2 and message in err


@needs_yosys
@pytest.mark.parametrize("options", ["-vmap", "-zinit -map"])
def test_the_manual_takes_verilog_to_a_trace_that_yosys_replays(tmp_path, options):
    script = re.search(r"```sh\n(.*?)```", (ROOT / "docs/hardware.md").read_text(), re.DOTALL)[1]
    script = f'tollens() {{ "{sys.executable}" -m tollens "$@"; }}\n' + script.replace("-vmap", options)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    done = subprocess.run(["sh", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    said = done.stdout + done.stderr
    assert done.returncode == 0 and "refuted in 5 steps" in said, said  # -sim-cmp fails at any difference
    assert re.search(r"Assert .* failed", said), said


@needs_yosys
def test_designs_from_yosys_are_compared(tollens):
    script = re.search(r"hierarchy.*aigmap", (ROOT / "docs/hardware.md").read_text(), re.DOTALL)[0]
    shutil.copy(ROOT / "examples/fifo.v", ".")
    for name, guarded, options in ("a", 1, ""), ("b", 1, "-zinit"), ("c", 0, ""):
        commands = f"read_verilog fifo.v; chparam -set GUARDED {guarded} fifo; {script}"
        subprocess.run(
            ["yosys", "-q", "-p", f"{commands}; write_aiger -symbols {options} {name}.aig"], check=True
        )
    assert tollens("equiv", "a.aig", "b.aig")[:2] == (0, "equivalent\n")
    code, out, _ = tollens("equiv", "b.aig", "c.aig", "--vcd", "both.vcd")
    assert code == 1 and out.startswith("different after 5 steps")
    for scope, guarded, agrees in ("first", 1, True), ("second", 0, True), ("second", 1, False):
        commands = f"read_verilog fifo.v; chparam -set GUARDED {guarded} fifo; prep -top fifo"
        replay = f"{commands}; sim -r both.vcd -scope {scope} -clock clk -sim-cmp"
        assert (subprocess.run(["yosys", "-q", "-p", replay], capture_output=True).returncode == 0) == agrees
