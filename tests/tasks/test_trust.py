"""With a fault planted in the compiler or the engine, the checks catch it."""

import pytest

import tollens
from tollens.base.errors import InternalError
from tollens.circuit.gates import FALSE, TRUE
from tollens.cli import run
from tollens.compile.integers.atoms import NotNegative
from tollens.tasks.search import Search

PIGEONS = "var x[1..5, 1..4]: bool\nforall p in 1..5: any(x[p])\nforall h in 1..4: count(x[*, h]) <= 1"


@pytest.mark.parametrize(
    "ask", [tollens.Model.solve, tollens.Model.count, lambda model: list(model.solutions())]
)
def test_a_wrong_solution_is_never_shown(monkeypatch, ask):
    monkeypatch.setattr(NotNegative, "lower", lambda self: TRUE)
    with pytest.raises(InternalError, match="breaks line 2"):
        ask(tollens.parse("var x, y: 1..3\nx + y = 2 and x > y or x + y = 6 and x > y"))


@pytest.mark.parametrize("claim", ["", "prove "])
def test_a_wrong_counterexample_is_never_shown(monkeypatch, claim):
    monkeypatch.setattr(NotNegative, "lower", lambda self: FALSE)
    with pytest.raises(InternalError, match="counterexample"):
        tollens.parse(f"var x, y: 1..3\n{claim}x >= 2 or x = 1").prove()


def test_a_wrong_no_is_not_certified(monkeypatch):
    monkeypatch.setattr(Search, "solve", lambda *_, **__: False)
    with pytest.raises(InternalError, match="rejects"):
        tollens.parse("a | b").solve(certify=True)


@pytest.mark.parametrize(
    ("text", "ask", "name"),
    [
        (PIGEONS, tollens.Model.solve, "unsat"),
        ("var x, y: 1..9\nx * y >= 20\nminimize x + y", tollens.Model.solve, "optimal"),
        ("a; a -> b", lambda model, proof: model.solve(unique=True, proof=proof), "unique"),
        ("a | b", tollens.Model.count, "all"),
        ("var x, y: bits(4)\nprove x * y = y * x + (x & ~x)", tollens.Model.prove, "claim-1"),
    ],
)
def test_each_no_leaves_a_cnf_and_its_proof(tmp_path, text, ask, name):
    ask(tollens.parse(text), proof=tmp_path / "proofs")
    assert sorted(path.name for path in (tmp_path / "proofs").iterdir()) == [f"{name}.cnf", f"{name}.lrat"]
    assert run(["check", f"{tmp_path}/proofs/{name}.cnf", f"{tmp_path}/proofs/{name}.lrat"]) == 0
