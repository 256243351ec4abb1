import inspect
import json
import sys
from pathlib import Path

import pytest
from check.naive_proofs import pigeons
from hypothesis import given, settings
from textbook.oracle import dimacs, formulas, random_3cnf, solutions

from tollens.cli.options import algorithm as flags
from tollens.cnf.dimacs import read_dimacs
from tollens.tasks.teach.compare import contestants
from tollens.textbook import ClauseSet, PartialAssignment, algorithms, is_autarky, solve
from tollens.textbook.algorithms import ALGORITHMS, SEARCHES, Method
from tollens.textbook.branching import RULES
from tollens.textbook.run import GaveUp, Run
from tollens.textbook.trail import Trail

CLASSROOM = Path(__file__).parents[3] / "shared/data/cnf/classroom"
COMPLETE = [*contestants([name for name in ALGORITHMS if name != "walksat"]), Method("ak", level=3)]


@given(formulas)
def test_every_algorithm_agrees_with_the_truth_table(clauses):
    satisfiable = bool(solutions(clauses))
    for method in [*COMPLETE, *[Method("walksat")] * satisfiable]:
        found = method.apply(clauses, Run())
        assert PartialAssignment(found).satisfies(clauses) if satisfiable else found is None, method


@pytest.mark.parametrize("clauses", [[[]], [[1], [-1]]])
def test_walksat_never_says_no(clauses):
    with pytest.raises(GaveUp):
        solve(clauses, "walksat")


def replay(clauses, steps, method):
    """Check each step against the definitions, and give the literals that are true at the end."""
    clauses, trail, level, decisions = [set(clause) for clause in clauses], {}, 0, {}
    for step in steps:
        x, rest = step.literal, PartialAssignment(trail) * clauses
        assert x not in trail and (x is None or -x not in trail)
        match step.kind:
            case "decide" | "flip":
                level += 1
                assert step.kind == "decide" or (decisions[level] == -x and not solutions(rest.simplify(-x)))
                decisions[level] = x
            case "propagate":
                assert {y for y in clauses[step.clause] if -y not in trail} == {x}
            case "pure":
                assert x in rest.literals and -x not in rest.literals
            case "failed":
                assert not solutions(rest.simplify(-x))
            case "autarky":
                probe = Trail([[x], *rest], Run())
                probe.propagate()
                assert is_autarky(probe.true, rest)
            case "conflict":
                assert all(-y in trail for y in clauses[step.clause])
                resolvent = clauses[step.clause]
            case "learn":
                for y in step.conflict_side:
                    reason = next(s.clause for s in reversed(steps[: steps.index(step)]) if s.literal == y)
                    assert -y in resolvent
                    resolvent = (resolvent | clauses[reason]) - {y, -y}
                assert {y for y in resolvent if trail[-y]} == set(step.learnt)
                levels = sorted(trail[-y] for y in step.learnt)
                assert levels.count(level) == 1 and step.clause == len(clauses)
                assert method.learn != "decisions" or all(decisions[trail[-y]] == -y for y in step.learnt)
                clauses.append(set(step.learnt))
            case "backjump" | "backtrack":
                assert step.level == [0, *levels][-2] if step.kind == "backjump" else step.level < level
                level, trail = step.level, {y: at for y, at in trail.items() if at <= step.level}
        assert step.level == level
        if x:
            trail[x] = level
    return trail


@settings(max_examples=30)
@given(formulas)
def test_traces_replay(clauses):
    for method in (method for method in COMPLETE if method.algorithm in SEARCHES):
        steps = []
        found = method.apply(clauses, run := Run(watch=steps.append))
        trail = replay(clauses, steps, method)
        assert steps[-1].kind == "conflict" if found is None else found == list(trail)
        kinds = [step.kind for step in steps]
        assert (kinds.count("decide"), kinds.count("conflict")) == (
            run.counts["decisions"],
            run.counts["conflicts"],
        )


def test_each_branching_rule_follows_its_definition():
    clauses = [
        [2, 6, 7, 8],
        [2, -6, 7, 9],
        [2, 8, -9, -7],
        [-3, 5],
        [1, -4],
        [-4, 5, 6],
        [-4, -6, -7],
        [9, -9],
    ]
    chosen = {name: rule(Trail(clauses, Run())) for name, rule in RULES.items() if name != "random"}
    assert chosen == {"first": 1, "shortest-clause": -3, "most-often": 6, "dlis": 2, "jeroslow-wang": -4}


@pytest.mark.parametrize("algorithm", ["backtrack", "dpll", "textbook-cdcl"])
def test_a_search_goes_deeper_than_the_recursion_limit(algorithm):
    pairs = [[sign * v, sign * (v + 1)] for v in range(1, 600, 2) for sign in (1, -1)]
    usual = sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 100)
    try:
        assert len(solve(pairs, algorithm)) == 600
    finally:
        sys.setrecursionlimit(usual)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_time_runs_out(algorithm):
    with pytest.raises(TimeoutError):
        solve(pigeons(12)[1], algorithm, timeout=0.03)


@pytest.mark.skipif(not CLASSROOM.is_dir(), reason="no shared data")
def test_the_classroom_files():
    for path in CLASSROOM.glob("uf20-*.cnf"):
        F = ClauseSet(read_dimacs(str(path))[0])
        for method in COMPLETE:
            if method.algorithm not in ("brute-force", "resolution"):  # they are in the benchmark
                assert solve(F, method.algorithm, **method.choices).satisfies(F)


@pytest.mark.parametrize("algorithm", [name for name in ALGORITHMS if name != "walksat"])
def test_the_commands(tollens, algorithm):
    choice = ["--algorithm", algorithm]
    Path("yes.cnf").write_text("p cnf 3 2\n1 0\n-1 -2 0\n")
    Path("no.cnf").write_text(dimacs(random_3cnf(1, 5, 60)))
    assert tollens("sat", "yes.cnf", *choice)[:2] == (10, "s SATISFIABLE\nv 1 -2 -3\nv 0\n")
    assert tollens("sat", "no.cnf", *choice)[:2] == (20, "s UNSATISFIABLE\n")
    assert tollens("sat", "no.cnf", "--timeout", 0, *choice)[:2] == (0, "s UNKNOWN\n")
    code, out, _ = tollens("solve", "-e", "var x, y: 1..3; x < y", "--all", "--json", *choice)
    assert (code, sorted((s["x"], s["y"]) for s in json.loads(out)["solutions"])) == (
        0,
        [(1, 2), (1, 3), (2, 3)],
    )
    assert tollens("prove", "-e", "p -> q; not q; prove not p", *choice) == (0, "proved: not p\n", "")
    assert tollens("prove", "-e", "p -> q", *choice)[:2] == (1, "refuted: p -> q\n  p = true\n  q = false\n")


@pytest.mark.parametrize("command", ["sat", "solve", "trace", "compare"])
def test_a_wrong_model_is_never_shown(tollens, monkeypatch, command):
    monkeypatch.setitem(algorithms.ALGORITHMS, "backtrack", lambda clauses, run: [-1])
    Path("a.cnf").write_text("p cnf 1 1\n1 0\n")
    source = ["a.cnf"] if command == "sat" else ["-e", "a"]
    assert tollens(command, *source, "--algorithm", "backtrack")[:2] == (70, "")


@pytest.mark.parametrize(
    "arguments, message",
    [
        ("solve -e a --algorithm dpl", "no algorithm 'dpl'"),
        ("solve -e a --branch first", "--branch needs --algorithm dpll"),
        ("solve -e a --algorithm dpll --level 0", "--level needs --algorithm ak"),
        ("solve -e a --algorithm dpll --branch best", "no branching rule 'best'"),
        ("prove -e a --algorithm dpll --certify", "does not combine with --certify"),
        ("solve -e a --algorithm dpll --option walk=0", "does not combine with --option"),
        ("sat a.cnf a.drat --algorithm dpll", "does not combine with a proof"),
        ("solve best.tol --algorithm dpll", "do not optimise"),
        ("compare best.tol", "do not optimise"),
        ("compare -e a --algorithm dpl", "no algorithm 'dpl'"),
        ("trace -e a --algorithm walksat", "no search tree"),
        ("trace best.tol --html best.tol", "one of the inputs"),
    ],
)
def test_what_does_not_combine(tollens, arguments, message):
    Path("best.tol").write_text("var x: 1..3\nminimize x")
    code, out, err = tollens(*arguments.split())
    assert (code, out) == (1 if arguments.startswith("sat") else 2, "") and message in err


def test_the_help_names_every_choice():
    assert all(name in flags.NAMES for name in ALGORITHMS) and all(name in flags.RULES for name in RULES)


def test_compare(tollens):
    code, out, _ = tollens("compare", "-e", "a xor b; b xor c; c xor a", "--json")
    runs = {run["algorithm"]: run for run in json.loads(out)["runs"]}
    assert code == 1 and runs.pop("walksat")["status"] == "unknown"
    assert len(runs) == 15 and {run["status"] for run in runs.values()} == {"unsat"}
    assert [runs[f"ak --level {k}"]["decisions"] for k in (1, 2)] == [1, 0]


def test_a_trace_is_cut_off(tollens):
    code, out, err = tollens("trace", "-e", "a; a -> b; b -> c", "--max-steps", 2, "--json")
    assert (code, len(json.loads(out)["steps"])) == (3, 2) and "--max-steps" in err


@pytest.mark.parametrize("encoding", ["direct", "order"])
def test_a_trace_speaks_the_truth_about_integers(tollens, encoding):
    model = "var x, y: 2..5; x + y = 7; x != 2"
    data = json.loads(tollens("trace", "-e", model, "--encode", f"integers={encoding}", "--json")[1])
    true = {}
    for step in data["steps"]:
        true = {x: level for x, level in true.items() if level <= step["level"]}
        true |= {step["literal"]: step["level"]} if "literal" in step else {}
    facts = [text for x in true if (text := data["labels"][str(x)])[0] in "xy"]
    found = "x = {x}; y = {y}".format(**data["solutions"][0])
    assert (
        len(facts) >= 4 and tollens("prove", "-e", f"{model}; {found}; prove {' and '.join(facts)}")[0] == 0
    )
