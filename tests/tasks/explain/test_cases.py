"""Wording, domains, limits and refusals."""

import json
from pathlib import Path
from random import Random

import pytest
from pysat.examples.optux import OptUx
from pysat.formula import WCNF

import tollens
from tollens.cli import run
from tollens.solving.session import Session
from tollens.tasks.explain import conflicts
from tollens.tasks.explain.rules import Rulebook

EXAMPLES = Path(__file__).parents[3] / "examples"
PIGEONS = "var hole[1..4]: 1..3\nforall i in 1..4, j in i+1..4: hole[i] != hole[j]\n"


def instances(reasons):
    return [reason.instance for reason in reasons]


@pytest.mark.parametrize(
    ("text", "conflict"),
    [
        (
            "var x[1..3]: 0..9\nforall i in 1..2: x[i] < x[i + 1] and x[3] > 0\nx[2] = x[1]",
            ["x[1] < x[2]", "x[2] = x[1]"],
        ),
        ("var p[1..2], q: bool\nforall i in 1..2 where p[i]: q\np[2]; not q", ["p[2] -> q", "p[2]", "not q"]),
        ("var a, b: 0..3\nforall v in [a, b]: v > 1\nb = 0", ["b > 1", "b = 0"]),
        ("let k = 9\nvar x: 0..3\nforall i in [-2]:\n  let k = x\n  k - i < 0", ["x - -2 < 0"]),
        (
            "var x[1..2, 1..2]: 0..3\nforall r in 1..2:\n  let row = x[r]\n  let k = 2 * r\n  row[1] < k - 2",
            ["x[1][1] < 0"],
        ),
        ('let i = 1\nvar x: 0..3\n"a":\n  let k = i\n  forall i in [5]: x < k - 1', ["x < k - 1"]),
        (
            "let i = 7\nvar x[1..2]: bool\nany(x[i] for i in 1..2)\nnot any(x)",
            ["any(x[i] for i in 1..2)", "not any(x)"],
        ),
        ("var p: bool\nforall i in 2..2: i = 2 -> p\nnot p", ["p", "not p"]),
        ("var p: bool\nforall i in 2..2: i = 2 -> i > 5", ["2 > 5"]),
        ("let ok = [false]\nvar p: bool\nforall i in 1..1: ok[i] or i = 2", ["ok[1] or 1 = 2"]),
        ("var p, q: bool\nforall i in [1]: i = 2 or p or (q and i < 2)\n!p; !q", ["p or q", "!p", "!q"]),
        ("var p: bool\nforall i in [1]: p -> i = 2\nforall i in [1]: p <-> i = 1", ["not p", "p"]),
        ("var x: 0..9\nforall i in [3]: x = (if i > 2 then abs(1 - i) else 0)\nx = 3", ["x = 2", "x = 3"]),
        ("var x: 0..9\nforall i in [3]: 1 <= i <= x\nx = 2", ["3 <= x", "x = 2"]),
        ("a; a; not a", ["a", "not a"]),
        ("param n = 3\nvar p: bool\nn > 5", ["3 > 5"]),
        ("var x: 0..3\nx = 0\nminimize 6 // x", ["x = 0", "minimize 6 // x is defined"]),
        ("var x: 1..0\nvar p: bool\np", ["var x: 1..0"]),
    ],
)
def test_instances_are_written_out(text, conflict):
    assert instances(tollens.parse(text).explain().conflict) == conflict


@pytest.mark.parametrize(
    ("text", "domains"),
    [
        (PIGEONS, ["hole: 1..3"]),
        ("var x: 0..9\nvar y: 0..9\nx > 20 and y = 1", ["x: 0..9"]),
        ("var x: 0..9\nx = 10**15", ["x: 0..9"]),
        ("var x: [1, 3]\nx = 2", ["x: [1, 3]"]),
        ('var c: ["r", "g"]\nc != "r"; c != "g"', ['c: ["r", "g"]']),
        ('var c: ["r", "g"]\nc = "r"; c = "g"', []),
        ("var x, y: 0..9\nx < y; y < x", []),
        ("var x: 0..9\nx = 3; x = 4", []),
    ],
)
def test_a_domain_is_named_only_if_it_takes_part(text, domains):
    assert instances(tollens.parse(text).explain().domains) == domains


def test_a_time_out_gives_the_conflict_so_far(monkeypatch):
    refute = Rulebook.refute

    def only_once(book, *arguments, **more):
        monkeypatch.setattr(
            book.search, "settings", book.search.settings._replace(timeout=0 if calls else None)
        )
        calls.append(book)
        return refute(book, *arguments, **more)

    calls = []
    monkeypatch.setattr(Rulebook, "refute", only_once)
    result = tollens.parse(PIGEONS).explain()
    assert (result.status, result.minimal, len(result.conflict)) == ("unknown", False, 6)


def test_a_fix_beats_the_greedy_one():
    result = tollens.parse("p; not p; not p; not p; q; r; not q | not r; not q; not r").explain(fix=True)
    assert len(result.fix) == 3 and "p" in instances(result.fix)


def test_the_optimum_is_a_reason():
    model = tollens.parse("var x, y: 0..5; x + y >= 4; y <= 2; minimize x")
    assert instances(model.explain(why="y = 2").reasons) == ["x + y >= 4", "y <= 2", "x <= 2"]
    assert instances(model.explain(why="x > 0").reasons) == ["x + y >= 4", "y <= 2"]
    assert model.forced().forced == {"x": 2, "y": 2}


def test_wide_numbers_get_exact_bounds():
    result = tollens.parse(
        "var x, y: 0..10**12; var w: bits(20); x > 17; x < 10**9; y * 2 = 14; w[0]"
    ).forced()
    assert result.forced == {"y": 7}
    assert result.possible == {"x": {"low": 18, "high": 10**9 - 1}, "w": {"low": 1, "high": 2**20 - 1}}


def test_shown_formulas_are_cells():
    result = tollens.parse(
        "var x[0..1]: 0..2; let r = [2 // x[0], x[1] - x[1]]; x[1] > 0; show r, x"
    ).forced()
    assert result.forced == {"r[2]": 0}
    assert result.possible == {"r[1]": [1, 2, None], "x[0]": [0, 1, 2], "x[1]": [1, 2]}


def test_grades():
    def grade(model):
        return model.hint(steps=True, timeout=60).grade

    assert grade(tollens.load(EXAMPLES / "nonogram.tol")) == "propagation"
    assert grade(tollens.parse("a | b; a | !b")) == "failed literal"
    assert grade(tollens.parse("a | b | c; a | b | !c; a | !b | c; a | !b | !c")) == "search"


@pytest.mark.parametrize(
    "clue",
    [
        "x[1] = [1, 2]",
        "all(x[1, c] = c for c in 1..2)",
        "forall c in 1..2: c > 0 -> x[1, c] = c",
        "forall k in [1]: k = 1 -> x[1, 1] = 1 and x[1, 2] = 2",
        "let is = [x[1, c] = c for c in 1..2]; is[1]; is[2]",
    ],
)
def test_a_hint_does_not_restate_a_clue(clue):
    model = tollens.parse(f"var x[1..2, 1..2]: 1..3\n{clue}\nx[2, 1] = x[1, 1] + x[1, 2]")
    assert [fact.text for fact in model.hint().steps[0].facts] == ["x[2, 1] = 3"]


@pytest.mark.parametrize("rule", ["count(p) = 2", "let both = p[1] and p[2]; both"])
def test_what_one_rule_implies_is_still_a_hint(rule):
    assert tollens.parse(f"var p[1..2]: bool; {rule}").hint().steps


def test_a_supposition_is_followed_to_the_clash(capsys):
    model = 'a | b; "x": b -> c; "y": c -> d; "z": !d | !b; e | f | a; show a'
    assert run(["hint", "-e", model, "--json"]) == 0
    [step] = json.loads(capsys.readouterr().out)["steps"]
    links = [(link["follows"], instances_of(link["rules"])) for link in step["chain"]]
    assert links[:3] == [(["not a"], []), (["b"], ["a | b"]), (["c"], ["b -> c"])] and links[-1][0] == []
    result = tollens.parse(model).hint()
    assert "then c, by x" in str(result) and "then c, by x" in result._repr_html_()


def instances_of(rules):
    return [rule["instance"] for rule in rules]


def test_a_small_conflict_is_found_behind_a_large_one():
    path = "; ".join(f"p{n} -> p{n + 1}" for n in range(20))
    model = tollens.parse(f"p0; {path}; not p20; a | b; a | !b; !a | b; !a | !b")
    assert len(model.explain().conflict) == 4 and model.explain().smallest is None
    assert str(model.explain(smallest=True)).endswith("no fewer will do")


@pytest.mark.parametrize("seed", range(12))
def test_the_smallest_conflict_of_a_formula_is_pysats(seed):
    """Many overlapping conflicts, so that greedy hitting sets are not enough."""
    random, formula = Random(seed), WCNF()
    clauses = [[random.choice([-1, 1]) * v for v in random.sample(range(1, 9), 2)] for _ in range(40)]
    for clause in clauses:
        formula.append(clause, weight=1)
    text = "\n".join(" | ".join(f"{'!' * (x < 0)}p{abs(x)}" for x in clause) for clause in clauses)
    with OptUx(formula) as peer:
        assert len(tollens.parse(text).explain(smallest=True).conflict) == len(peer.compute())


def test_a_conflict_that_needs_every_rule_is_refuted_once(monkeypatch):
    answers, solve = [], Session.solve
    monkeypatch.setattr(Session, "solve", lambda *a, **k: answers.append(solve(*a, **k)) or answers[-1])
    rules = "forall i in 1..6: any(p[i])\nforall j in 1..5: count(p[*, j]) <= 1\nq | r"
    result = tollens.parse(f"var p[1..6, 1..5], q, r: bool\n{rules}").explain(smallest=True)
    assert len(result.conflict) == 11 and answers.count(False) == 1


def test_a_time_out_says_that_fewer_may_do(monkeypatch):
    def stop(*arguments):
        raise TimeoutError

    monkeypatch.setattr(conflicts, "make_smaller", stop)
    result = tollens.parse(PIGEONS).explain(smallest=True)
    assert (result.status, result.minimal, result.smallest) == ("unknown", True, False)
    assert str(result).endswith("so fewer may do")
    assert str(tollens.parse("p; prove p").prove(smallest=True)).endswith("so fewer may do")


def test_the_steps_of_the_zebra_puzzle_reach_every_value():
    model = tollens.load(EXAMPLES / "zebra.tol")
    facts = [fact for step in model.hint(steps=True, timeout=60).steps for fact in step.facts if fact.equal]
    assert len(facts) == 25 - 2
    assert all(model.forced().forced[fact.name] == fact.value for fact in facts[-3:])


def test_a_generated_sudoku_is_read_back(tmp_path, capsys):
    sudoku, puzzle = str(EXAMPLES / "sudoku.tol"), str(tmp_path / "puzzle.json")
    grids = []
    for seed in "112":
        assert run(["generate", sudoku, "--clues", "given=cell", "--seed", seed, "-o", puzzle]) == 0
        assert run(["solve", sudoku, "--data", puzzle, "--unique", "--json"]) == 0
        grids.append(json.loads(capsys.readouterr().out)["solutions"])
    assert grids[0] == grids[1] != grids[2]


def test_an_included_rule_names_its_file(tmp_path, capsys):
    (tmp_path / "rules.tol").write_text('var p: bool\n"\\u001b rule": p\n')
    (tmp_path / "main.tol").write_text('include "rules.tol"\nnot p\n')
    assert run(["solve", str(tmp_path / "main.tol")]) == 1
    assert capsys.readouterr().out.splitlines()[1:] == [
        "  rules.tol:2  \\x1b rule  p",
        "  line 2                  not p",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["explain", "-e", "rain", "--why", "rian"], "did you mean 'rain'"),
        (["explain", "-e", "rain", "--why", "var x: bool"], "expected one condition"),
        (["explain", "-e", "rain", "--why", ""], "expected one condition"),
        (["explain", "-e", "var x: 0..5", "--why", "x + 1"], "Boolean"),
        (["explain", "-e", "p", "--fix", "--redundant"], "choose one"),
        (["generate", "-e", "param g; var x[1..2]: 1..2", "--clues", "g=x"], "no puzzle was found"),
        (["generate", "-e", "param g; var x[indices(g)]: 1..2", "--clues", "g=x"], "in terms of 'g'"),
        (["generate", "-e", "param g; var x: 1..2", "--clues", "h=x"], "no parameter 'h'"),
        (["generate", "-e", "param g; var x: 1..2", "--clues", "g"], "PARAM=ARRAY"),
        (["generate", "-e", "param g; var x: 1..2", "--clues", "g=x", "-o", "a.csv"], "JSON"),
    ],
)
def test_refusals(arguments, message, capsys):
    assert run(arguments) == 2
    assert message in capsys.readouterr().err
