"""Runaway input is refused with its line, under a cap on memory. Interruptions end cleanly."""

import gzip
import json
import os
import subprocess
import sys

import pytest

import tollens
from tollens.cli import run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits on a process")

SHARING = "def f(n) = if n = 0 then [1] else [f(n - 1), f(n - 1)]"


def doubling(body):
    """Sixty functions on one line, each of which calls the one before it twice."""
    calls = (f"def f{n + 1}(x) = {body.replace('f', f'f{n}')}" for n in range(60))
    return "; ".join(["def f0(x) = x", *calls])


# A first line, the line at fault, and the limit that it passes.
RUNAWAYS = [
    ("var p: bool", "forall i in 1..10**5, j in 1..10**5: p", "expansion"),
    ("var x[1..10**5]: bool", "forall i in 1..10**5, j in i+1..10**5: x[i] xor x[j]", "expansion"),
    ("param n = 10**4", "forall i in 1..n: forall j in 1..n: exists k in 0..n: i = j + k", "expansion"),
    ("let r = 1..10**5", "let a = [[i * j for i in r] for j in r]", "expansion"),
    ("var p: bool", f"{doubling('f(x) and f(not x)')}; f60(p)", "expansion"),
    ("", f"{doubling('f(f(x + 1))')}; f60(0) = 1", "expansion"),
    ("def g(n) = sum(i for i in 1..10**5)", "forall j in 1..10**4: g(j) > 0", "expansion"),
    ("state p: bool", "step: forall i in 1..10**5, j in 1..10**5: p'", "expansion"),
    ("var x: 1..9", "forall i in 1..5 * 10**7: x != i", "clauses"),
    ("var x[1..9999]: 1..9", "forall i in 1..9999, j in i+1..9999: abs(x[i] - x[j]) != j - i", "clauses"),
    ("var x: 0..1000", "x**5000 = 7", "gates"),
    ("", "let a = [i for i in 1..9 * 10**7]", "variables"),
    ("", "var x[1..10**5, 1..10**5]: bool", "variables"),
    ("", "var x: 1..10**10**6", "integer_bits"),
    ("", "var x: bits(10**9)", "integer_bits"),
    ("var x[1..10**4]: 1..10**4", "distinct(x)", "gates"),
    ("var x[1..10**4]: 1..10**4", "circuit(x)", "gates"),
    ("var x[1..10**5]: bool", "runs(x, [1 for i in 1..10**4])", "gates"),
    ("var x, y: 0..2**10000", "x * y = 2**10001 + 1", "gates"),
    ("var x, y: bits(60000)", "x * y = 77", "gates"),
    ("var x: bits(60000)", "x * 3**30000 = 77", "gates"),
    ("var x, y: bits(60000)", "x // y = 77", "gates"),
    ("", "def f(n) = f(n + 1) + 1; f(0) = 1", "recursion"),
    (SHARING, "sum(f(60)) = 1", "variables"),
    (SHARING, "f(60) = f(60)", "variables"),
    (SHARING, "let a = f(60); show a", "variables"),
    (SHARING, "param a = f(60)", "variables"),
]
CAPPED = """
import resource, sys
from tollens.cli import run
resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[1]),) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for model in sys.argv[2:]:
    run(["verify" if "state" in model else "solve", "-e", model, "--json"])
"""


def refusals(cap, models):
    done = subprocess.run([sys.executable, "-c", CAPPED, str(cap), *models], capture_output=True, text=True)
    return [
        (each.get("line"), f"{each.get('message')} {each.get('hint')}")
        for each in map(json.loads, done.stdout.splitlines())
    ]


def test_runaways_are_refused_within_two_gigabytes():
    found = refusals(2**31, [f"{first}\n{second}" for first, second, _ in RUNAWAYS])
    assert [(line, text.rpartition("--limit ")[2]) for line, text in found] == [
        (2, f"{name}=N") for *_, name in RUNAWAYS
    ]


@pytest.mark.parametrize(
    "model",
    [
        "let big = 2**60000\nlet a = [big + i for i in 1..10**6]",
        "def f(n, k) = if n = 0 then k else f(n - 1, 2 * k) + f(n - 1, 2 * k + 1)\nf(60, 0) = 1",
    ],
)
def test_running_out_of_memory_names_the_line(model):
    [(line, text)] = refusals(800 * 2**20, [model])
    assert line == 2 and "out of memory" in text


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("var x[1..600]: bool\nvar y[1..600]: bool", "variables"),
        ("var x[1..99]: bits(64)\nforall i in 1..99, j in 1..i: (x[i] ^ x[j]) != 5", "gates"),
        (
            "\ndef f(n, k) = if n = 0 then k else f(n - 1, 2 * k) + f(n - 1, 2 * k + 1)\nf(60, 0) = 1",
            "expansion",
        ),
    ],
)
def test_what_adds_up_is_refused_too(text, limit):
    with pytest.raises(tollens.TollensError, match=f"--limit {limit}") as caught:
        tollens.parse(text, tollens.Limits(variables=1000, gates=10**4, expansion=10**4))
    assert caught.value.line == 2


@pytest.mark.parametrize(
    ("command", "name", "content", "limit"),
    [
        ("solve", "a.tol", b" ", "text_bytes"),
        ("solve", "a", b"c\n", "text_bytes"),
        ("sat", "a.cnf", b"\n", "unpacked_ratio"),
        ("sat", "a.cnf", b"1 0\n", "unpacked_ratio"),
        ("sat", "a.cnf", b"1 ", "text_bytes"),
    ],
)
def test_packed_bombs(tmp_path, capsys, command, name, content, limit):
    (tmp_path / name).write_bytes(gzip.compress(content * 2**21) * 5000)
    assert run([command, str(tmp_path / name), "--limit", "text_bytes=1000000"]) in (1, 2)
    assert f"--limit {limit}" in capsys.readouterr().err


def test_a_line_without_end(tmp_path, capsys):
    (tmp_path / "a.cnf").write_bytes(b"p cnf 1 1\nc " + b"x" * 2**21)
    assert run(["sat", str(tmp_path / "a.cnf"), "--limit", "text_bytes=1000000"]) == 1
    assert "line 2 of" in capsys.readouterr().err


def test_includes_may_form_a_cycle(tmp_path):
    (tmp_path / "a.tol").write_text('include "b.tol"\ninclude "a.tol"\nx > 1')
    (tmp_path / "b.tol").write_text('include "./a.tol"\nvar x: 1..3')
    assert tollens.load(tmp_path / "a.tol").count() == 2


# The program, with Ctrl-C pressed as a function whose name is given is entered.
INTERRUPTED = """
import os, signal, sys, threading, time
stage = sys.argv.pop(1)
def watch(frame, event, _):
    if event == "call" and f"{frame.f_globals.get('__name__')}:{frame.f_code.co_name}" == stage:
        sys.setprofile(None)
        os.kill(os.getpid(), signal.SIGINT)
        for _ in range(1000):
            time.sleep(0.01)
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.setprofile(watch)
threading.setprofile(watch)
from tollens.__main__ import main
main()
"""


@pytest.mark.parametrize(
    ("stage", "command"),
    [
        ("click:<module>", "solve"),
        ("tollens.tasks.loading:<module>", "solve"),
        ("tollens.syntax.driver:drive", "solve"),
        ("tollens.compile.expansion:_execute", "solve"),
        ("tollens.compile.lowering:implying", "compile -o out.cnf"),
        ("tollens.solving.search:solve", "solve"),
        ("tollens.check.proof:check_proof", "solve --certify"),
        ("tollens.cnf.stored_names:name_comments", "compile -o out.cnf"),
    ],
)
def test_ctrl_c_at_each_stage(tmp_path, stage, command):
    (tmp_path / "out.cnf").write_text("as it was")
    arguments = [stage, *command.split(), "-e", "var x[1..4]: 1..3; distinct(x)"]
    done = subprocess.run(
        [sys.executable, "-c", INTERRUPTED, *arguments], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 3 and done.stderr in ("", "interrupted\n")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["as it was"]


@pytest.mark.parametrize("command", ["compile a.tol -o out", "fmt a.tol", "sat a.cnf out"])
def test_a_full_disk_loses_nothing(tmp_path, command):
    import resource

    files = {"a.tol": "a|b\n" * 99, "a.cnf": "p cnf 2 4\n1 2 0 1 -2 0 -1 2 0 -1 -2 0\n", "out": "as it was"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    done = subprocess.run(
        [sys.executable, "-Bm", "tollens", *command.split()],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1, 1)),
    )
    assert done.returncode in (1, 2) and done.stderr.startswith("error: cannot write")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


@pytest.mark.parametrize("command", ["solve --all", "compile", "table"])
def test_a_closed_pipe(command):
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [sys.executable, "-m", "tollens", *command.split(), "-e", "var x[1..9]: bool; any(x)"]
    done = subprocess.run(arguments, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
