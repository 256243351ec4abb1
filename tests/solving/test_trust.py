"""With a fault planted in the compiler or the engine, the checks catch it."""

import pytest

import tollens
from tollens.base.errors import InternalError
from tollens.circuit.gates import FALSE, TRUE
from tollens.cli import run
from tollens.compile.integers import planning
from tollens.compile.integers.atoms import NotNegative
from tollens.compile.integers.variable import Variable
from tollens.solving.search import Search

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


def off_by_one(restrict):
    return lambda self, low, high: restrict(self, low, high - (high < self.high))


def one_more(exclude):
    return lambda self, values: exclude(self, {*values, max(values) + 1})


def one_fewer(keep):
    return lambda self, values: keep(self, set(sorted(values)[1:]))


def either_as_both(find):
    return lambda build, facts: find(
        build, [-each for fact in facts for each in build.circuit.operands_of(fact)]
    )


def unrecorded(narrow):
    return lambda build, facts: narrow(build, facts)[:0]


@pytest.mark.parametrize(
    ("owner", "name", "fault", "text"),
    [
        (Variable, "restrict", off_by_one, "var x: 0..100; x < 20; prove x < 19"),
        (Variable, "restrict", off_by_one, "var x, y: 1..10**9; x * y <= 50; prove x < 50"),
        (Variable, "restrict", off_by_one, "var x, y: 0..99; max(x, y) + 2 <= 9; prove y < 7"),
        (Variable, "exclude", one_more, "var x: 0..9; x != 3; prove x != 4"),
        (Variable, "exclude", one_more, "var x: 0..9; distinct(x, 3); prove x != 4"),
        (Variable, "exclude", one_more, "var x[1..3]: 1..3; circuit(x); prove x[1] = 3"),
        (Variable, "keep", one_fewer, "var x, y: 0..9; [x, y] in [[1, 2], [3, 4], [5, 6]]; prove x > 1"),
        (
            planning,
            "_required_atoms",
            either_as_both,
            "var x, y: 0..9; let e = x < 3 or y < 3; e; prove x < 3",
        ),
        (planning, "narrow", unrecorded, "var x: 0..100; x < 20; prove x < 20"),
    ],
)
def test_wrong_narrowing_is_not_certified(monkeypatch, owner, name, fault, text):
    tollens.parse(text).prove(certify=True)
    monkeypatch.setattr(owner, name, fault(getattr(owner, name)))
    assert tollens.parse(text).prove().status == "proved"
    with pytest.raises(InternalError, match="narrowed domain"):
        tollens.parse(text).prove(certify=True)


@pytest.mark.parametrize("ask", [tollens.Model.count, tollens.Model.solve])
def test_wrong_narrowing_spoils_a_count_and_an_optimum(monkeypatch, ask):
    monkeypatch.setattr(Variable, "restrict", off_by_one(Variable.restrict))
    with pytest.raises(InternalError, match="narrowed domain"):
        ask(tollens.parse("var x: 0..100; x < 20; maximize x"), certify=True)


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
