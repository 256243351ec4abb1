import errno
import json
import os
import subprocess
import sys

import click
import pytest

from tollens import cli
from tollens.base.errors import Source, Span, TollensError
from tollens.cli.options.common import json_option, limit_option, timeout_option
from tollens.cli.progress import live_progress

# Runs `main` with one extra command, whose body is the first argument.
PROGRAM = """
import click, os, signal, sys, time
from tollens import cli
body = sys.argv.pop(1)
cli.COMMANDS["Test"] = ["try"]
cli._load = lambda name: click.command()(lambda: exec(body))
cli.main()
"""


def process(body, stdout=subprocess.PIPE, **environment):
    command = [sys.executable, "-c", PROGRAM, body, "try"]
    return subprocess.run(
        command, stdout=stdout, stderr=subprocess.PIPE, text=True, env=os.environ | environment
    )


@pytest.fixture
def raising(monkeypatch):
    def run(error, *arguments):
        @click.command()
        @json_option
        @limit_option
        @timeout_option
        def command(**_):
            raise error

        monkeypatch.setitem(cli.COMMANDS, "Test", ["try"])
        monkeypatch.setattr(cli, "_load", lambda name: command)
        return cli.run(["try", *arguments])

    return run


@pytest.mark.parametrize(
    ("error", "code", "message", "status"),
    [
        (TollensError("bad"), 2, "error: bad", "error"),
        (MemoryError(), 2, "out of memory", "error"),
        (OSError(errno.ENOSPC, "No space left"), 2, "cannot write the output: no space left", "error"),
        (KeyboardInterrupt(), 3, "interrupted", "unknown"),
        (KeyError("k"), 70, "internal fault: KeyError", "error"),
    ],
)
def test_failures_become_exit_codes(raising, capsys, error, code, message, status):
    assert raising(error) == code
    out, err = capsys.readouterr()
    assert out == "" and message in err and "Traceback (" not in err
    assert raising(error, "--json") == code
    assert json.loads(capsys.readouterr().out)["status"] == status


def test_a_json_error_has_its_position(raising, capsys):
    raising(TollensError("bad", Span(Source("a.tol", "x\n y"), 3, 4)), "--json")
    expected = {"status": "error", "message": "bad", "file": "a.tol", "line": 2, "column": 2}
    assert json.loads(capsys.readouterr().out) == expected


@pytest.mark.parametrize(
    ("argument", "message"),
    [("--nope", "no such option"), ("--timeout=nan", "seconds"), ("--limit=size=3", "no limit 'size'")],
)
def test_usage_errors_are_json_too(raising, capsys, argument, message):
    assert raising(AssertionError(), argument, "--json") == 2
    assert message in json.loads(capsys.readouterr().out)["message"]


@pytest.mark.parametrize(
    ("arguments", "ending"),
    [
        (["count", "-e", "a", "--shares"], "'--shares'\n  it is an option of forced"),
        (["count", "-e", "a", "--stat"], "see 'tollens count --help'"),
        (["sample"], "did you mean 'tollens solve --random'?\n  see 'tollens --help'"),
        (["optimise"], "did you mean 'tollens solve'?\n  see 'tollens --help'"),
        (["prove", "a -> a"], "put -e before it"),
        (["equiv", "-e", "a", "not not a"], "put -e before it"),
        (["solve", "my model (2).tol"], "no such file or directory"),
    ],
)
def test_a_slip_is_shown_the_way(capsys, arguments, ending):
    assert cli.run(arguments) == 2
    assert capsys.readouterr().err.endswith(ending + "\n")


def test_every_command_has_help_with_an_example(capsys):
    assert cli.run(["--help"]) == 0
    overview = capsys.readouterr().out
    for name in cli.tollens.list_commands(None):
        assert f"\n  {name} " in overview
        assert cli.run([name, "--help"]) == 0
        assert f"tollens {name} " in capsys.readouterr().out.partition("Example")[2]


def test_version(capsys):
    assert cli.run(["--version"]) == 0
    assert capsys.readouterr().out.startswith("tollens 0.")


def test_any_output_can_be_printed():
    done = process("print('∧', 10**5000)", PYTHONIOENCODING="ascii")
    assert done.stdout == "\\u2227 1" + "0" * 5000 + "\n"


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    done = process("print('x')", writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_an_error():
    with open("/dev/full", "w") as full:
        done = process("print('x')", full)
    assert (done.returncode, done.stderr) == (2, "error: cannot write the output: no space left on device\n")


def test_termination_is_an_interruption():
    done = process("signal.raise_signal(signal.SIGTERM); time.sleep(9)")
    assert (done.returncode, done.stderr) == (3, "interrupted\n")


@pytest.mark.parametrize(
    ("terminal", "delay", "shown"), [(True, 0, True), (True, 60, False), (False, 0, False)]
)
def test_progress_needs_a_terminal_and_a_long_search(monkeypatch, capsys, terminal, delay, shown):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr("tollens.cli.progress.DELAY", delay)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    with live_progress() as report:
        report({"conflicts": 12345})
        print("result")
    out, err = capsys.readouterr()
    assert (out, "conflicts 12,345" in err) == ("result\n", shown)
