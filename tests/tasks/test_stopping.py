"""What is reported when a search is stopped: all that is settled, and nothing that is unchecked."""

import json
from itertools import count

import pytest

import tollens
from tollens.check import proof
from tollens.cli import run
from tollens.engine.options import DEFAULTS
from tollens.solving.search import Search
from tollens.tasks import prove
from tollens.tasks.verify import machine

COUNTER = "state x: 0..40; init x = 0; step x' = min(x + 1, 30)\n"


def pigeons(holes):
    return f"(forall p in 0..{holes}: any(s[p, 1..{holes}])) -> exists h in 1..{holes}, p in 0..{holes}, q in 0..p - 1: s[p, h] and s[q, h]"  # noqa: E501


def stop_checking(monkeypatch, stop):
    def check(*_, **__):
        raise stop

    monkeypatch.setattr(proof, "check_proof", check)


def stop_after(monkeypatch, conflicts):
    monkeypatch.setitem(DEFAULTS, "reason", 0)  # pigeons are then hard
    """A clock that runs on work."""

    def time_left(search):
        if search.effort["conflicts"] > conflicts:
            raise TimeoutError

    monkeypatch.setattr(Search, "time_left", time_left)


@pytest.mark.parametrize("stop", [TimeoutError, KeyboardInterrupt])
@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("solve", "a; not a"),
        ("solve --unique", "a"),
        ("solve --all", "a or b"),
        ("solve", "var x: 1..9; x * x > 9; minimize x"),
        ("solve", "var x: 1..9; x * x = 8; minimize x"),
        ("solve --all", "var x: 1..9; x * x > 9; minimize x"),
        ("count", "a; not a"),
        ("count", "a or b"),
        ("prove", "a or not a"),
        ("prove --explain", "a; prove a; prove a or b"),
        ("verify", COUNTER + "invariant x < 35"),
        ("verify --depth 5 --method bmc", COUNTER + "invariant x < 20"),
    ],
)
def test_no_command_answers_without_its_certificate(monkeypatch, capsys, stop, command, text):
    stop_checking(monkeypatch, stop)
    run([*command.split(), "-e", text, "--certify", "--json"])
    answer = json.loads(capsys.readouterr().out)
    assert answer["status"] == "unknown" and not answer.keys() & {"count", "bound", "unique", "certified"}
    assert all(claim["status"] == "unknown" and "depth" not in claim for claim in answer.get("claims", ()))


@pytest.mark.parametrize("command", ["solve", "solve --all", "solve --unique"])
@pytest.mark.parametrize("objective", ["x", "[x, 0]"])
def test_nothing_is_called_optimal_without_its_certificate(monkeypatch, capsys, command, objective):
    stop_checking(monkeypatch, TimeoutError)
    run([*command.split(), "-e", f"var x: 1..9; x * x > 9; minimize {objective}", "--certify"])
    assert capsys.readouterr().out.splitlines()[-1].startswith(f"best so far: {objective.replace('x', '4')};")


@pytest.mark.parametrize("text", ["a; not a", "a or b"])
def test_a_count_without_its_proof_is_an_error(monkeypatch, tmp_path, text):
    stop_checking(monkeypatch, TimeoutError)
    with pytest.raises(TimeoutError):
        tollens.parse(text).count(proof=tmp_path)


def test_a_trace_stands_without_the_proof_that_it_is_shortest(monkeypatch):
    stop_checking(monkeypatch, TimeoutError)
    result = tollens.parse(COUNTER + "invariant x < 3").verify(certify=True)
    assert result.status == "refuted" and len(result.claims[0].trace) == 4
    assert "not certified" in result.warnings[0].message


@pytest.mark.parametrize("certify", [False, True])
def test_a_stopped_search_has_a_bound_only_if_none_must_be_certified(monkeypatch, certify):
    calls = count()

    def time_left(_):
        if next(calls) > 200:
            raise TimeoutError

    monkeypatch.setattr(Search, "time_left", time_left)
    [claim] = tollens.parse(COUNTER + "invariant x < 35").verify(method="bmc", certify=certify).claims
    assert (claim.depth is None) == certify


@pytest.mark.parametrize("certify", [False, True])
def test_the_same_for_the_bound_of_an_objective(monkeypatch, certify):
    stop_after(monkeypatch, 2000)
    text = """var s[0..14, 1..14]: bool
forall h in 1..14, p in 0..14, q in 0..p - 1: not (s[p, h] and s[q, h])
maximize count(any(s[p]) for p in 0..14)"""
    monkeypatch.setattr(
        Search, "solve", lambda self, *given, usual=Search.solve: _briefly(self, usual, *given)
    )
    result = tollens.parse(text).solve(certify=certify)
    assert result.status == "unknown" and (result.bound is None) == certify


def _briefly(search, solve, engine, assumptions=(), conflicts=None):
    if (answer := solve(search, engine, assumptions, conflicts or 3000)) is None and conflicts is None:
        raise TimeoutError
    return answer


def test_a_hard_claim_starves_none_in_prove(monkeypatch):
    monkeypatch.setattr(prove, "FIRST_SHARE", 10)
    stop_after(monkeypatch, 5000)
    claims = [pigeons(14), pigeons(5), pigeons(13), "s[0, 1] or not s[0, 1]"]
    result = tollens.parse("var s[0..14, 1..14]: bool" + "".join(f"\nprove {c}" for c in claims)).prove()
    assert [claim.status for claim in result.claims] == ["unknown", "proved", "unknown", "proved"]


@pytest.mark.parametrize("paused", [0, 8])
def test_a_hard_claim_starves_none_in_verify(monkeypatch, paused):
    monkeypatch.setattr(machine, "FIRST_SHARE", 1000)
    monkeypatch.setattr(machine, "MOST_PAUSED", paused)
    stop_after(monkeypatch, 20_000)
    text = f"input s[0..14, 1..14]: bool\n{COUNTER}invariant {pigeons(14)}\ninvariant x < 35\nreach x = 12"
    result = tollens.parse(text).verify()
    assert [claim.status for claim in result.claims] == ["unknown", "proved", "reached"]
    assert len(result.claims[2].trace) == 13


@pytest.mark.parametrize("paused", [0, 8])
@pytest.mark.parametrize("options", [{}, {"depth": 4}, {"invariant": True}, {"method": "pdr"}])
def test_turns_change_no_verdict(monkeypatch, paused, options):
    model = tollens.parse(COUNTER + "invariant x < 31; reach x = 9; invariant x != 33; invariant x < 3")

    def verdicts():
        result = model.verify(certify=True, **options)
        return [(c.status, c.depth, len(c.trace or ())) for c in result.claims], result.warnings

    whole = verdicts()
    monkeypatch.setattr(machine, "FIRST_SHARE", 100)
    monkeypatch.setattr(machine, "MOST_PAUSED", paused)
    assert verdicts() == whole


def test_a_stop_while_a_proof_is_checked_leaves_it_with_its_formula(monkeypatch, tmp_path):
    stop_checking(monkeypatch, TimeoutError)
    assert tollens.parse("a; not a").solve(proof=tmp_path).status == "unknown"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["unsat.cnf", "unsat.lrat"]
