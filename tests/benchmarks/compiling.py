"""Model to DIMACS, start-up and counting, as whole processes beside their peers.

python tests/benchmarks/compiling.py [speed] [growth] [checking] [startup] [counting]
"""

import json
import os
import random
import sys
import tempfile
import time
from pathlib import Path

from processes import ROOT, TOLLENS, medians, run

HERE = Path(__file__).parent
CLINGO = [sys.executable, "-m", "clingo"]
WAERDEN = [ROOT / "examples/waerden.tol", "-D", "k=5"]

QUEENS_LP = """
{ q(R, 1..n) } = 1 :- R = 1..n.  { q(1..n, C) } = 1 :- C = 1..n.
:- D = 2..2*n, 2 { q(R, D - R) : R = 1..n }.  :- D = 1-n..n-1, 2 { q(R, R - D) : R = 1..n }.
"""
LATIN_LP = """
{ x(R, C, 1..n) } = 1 :- R = 1..n, C = 1..n.
{ x(R, 1..n, V) } = 1 :- R = 1..n, V = 1..n.  { x(1..n, C, V) } = 1 :- C = 1..n, V = 1..n.
"""
SUDOKU_LP = """
{ x(R, C, V) : R = A*5+1..A*5+5, C = B*5+1..B*5+5 } = 1 :- A = 0..4, B = 0..4, V = 1..25.
:- given(R, C, V), not x(R, C, V).
"""
WAERDEN_LP = """
{ red(1..n) }.
:- A = 1..n, D = 1..(n-A)/4,  % the double negations keep the grounder from a cubic join
   not not red(A), not not red(A+D), not not red(A+2*D), not not red(A+3*D), not not red(A+4*D).
:- A = 1..n, D = 1..(n-A)/4, not red(A), not red(A+D), not red(A+2*D), not red(A+3*D), not red(A+4*D).
"""
COLOURING_LP = "{ colour(V, 1..30) } = 1 :- V = 1..n.  :- edge(U, V), colour(U, C), colour(V, C).\n"
MULTIPLIER_LP = """
{ x(0..n-1); y(0..n-1); z(0..n-1) }.  at(I, K) :- I = 0..n-1, K = I..n-1.
p(I, I+J) :- x(I), y(J), I+J < n.
c(I, K+1) :- at(I, K), s(I-1, K), p(I, K).  c(I, K+1) :- at(I, K), s(I-1, K), c(I, K).
c(I, K+1) :- at(I, K), p(I, K), c(I, K).
h(I, K) :- at(I, K), s(I-1, K), not p(I, K).  h(I, K) :- at(I, K), not s(I-1, K), p(I, K).
s(I, K) :- at(I, K), h(I, K), not c(I, K).  s(I, K) :- at(I, K), not h(I, K), c(I, K).
:- z(K), not s(K, K).  :- s(K, K), not z(K).
"""
COLOURING = (
    "param nodes; param edges; var colour[1..nodes]: 1..30\nforall (u, v) in edges: colour[u] != colour[v]"
)


def saved(folder, name, text):
    (folder / name).write_text(text)
    return folder / name


def problems(folder):
    """For each: the arguments of Tollens, of the hand-written generator, and clingo's program and n."""
    rng = random.Random(1)
    given = [[((r * 5 + r // 5 + c) % 25 + 1) * (rng.random() < 0.4) for c in range(25)] for r in range(25)]
    edges = sorted({tuple(sorted(rng.sample(range(1, 501), 2))) for _ in range(15_000)})
    grid = saved(folder, "grid.json", json.dumps({"given": given, "box": 5}))
    graph = saved(folder, "graph.json", json.dumps({"nodes": 500, "edges": edges}))
    clues = "".join(
        f"given({r},{c},{v})." for r, row in enumerate(given, 1) for c, v in enumerate(row, 1) if v
    )
    links = "".join(f"edge({u},{v})." for u, v in edges)
    return {
        "van der Waerden 1000": ([*WAERDEN, "-D", "n=1000"], ["waerden", 1000], WAERDEN_LP, 1000),
        "queens 200": ([ROOT / "examples/queens.tol", "-D", "n=200"], ["queens", 200], QUEENS_LP, 200),
        "sudoku 25×25": (
            [ROOT / "examples/sudoku.tol", "--data", grid],
            ["sudoku", 5, grid],
            LATIN_LP + SUDOKU_LP + clues,
            25,
        ),
        "colouring 500": (
            ["-e", COLOURING, "--data", graph],
            ["colouring", 30, graph],
            COLOURING_LP + links,
            500,
        ),
        "multiplier 256": (
            ["-e", "var x, y, z: bits(256); z = x * y"],
            ["multiplier", 256],
            MULTIPLIER_LP,
            256,
        ),
    }


def speed(folder):
    for name, (ours, by_hand, program, n) in problems(folder).items():
        commands = [
            [*TOLLENS, "compile", *ours],
            [sys.executable, HERE / "by_hand.py", *by_hand],
            [
                *CLINGO,
                "--mode=gringo",
                "--output=intermediate",
                "-c",
                f"n={n}",
                saved(folder, "model.lp", program),
            ],
        ]
        tollens, hand, clingo = medians(commands, 3, keep_output=False)
        print(f"{name}: {tollens:.2f} s, {tollens / hand:.2f} of by hand, {tollens / clingo:.2f} of clingo")


def growth(_):
    """From one to ten million clauses. They are thrown away, so that the disk is not what is timed."""
    commands = [
        [*TOLLENS, "compile", *WAERDEN, "-D", f"n={n}", "-o", os.devnull, "--json"] for n in (2002, 6327)
    ]
    small, large = medians(commands, 3)
    print(f"ten times the clauses: {large / small:.1f} times as long, {run(commands[1]).megabytes:.0f} MB")


def checking(folder):
    import tollens
    from tollens.base.deep import deeply
    from tollens.cnf.names import read_values
    from tollens.tasks.export import export
    from tollens.tasks.loading import Request, load_model

    requests = {
        "van der Waerden 1000, k = 12": Request(str(WAERDEN[0]), definitions=["n=1000", "k=12"]),
        "queens 60": Request(str(ROOT / "examples/queens.tol"), definitions=["n=60"]),
        "colouring 500": Request(None, COLOURING, [str(problems(folder)["colouring 500"][0][-1])]),
    }
    for name, request in requests.items():
        problem = load_model(request).problem
        started = time.perf_counter()
        cnf = deeply(lambda problem=problem: export(problem, "polarity")).cnf
        compiled = time.perf_counter() - started
        solver = tollens.Solver(cnf)
        assert solver.solve()
        assignment = bytes([0, *(literal > 0 for literal in solver.get_model())]).ljust(
            cnf.variables + 1, b"\0"
        )
        started = time.perf_counter()
        assert not list(problem.evaluator.judge(read_values(cnf.names, assignment)).violations())
        print(f"{name}: checking takes {(time.perf_counter() - started) / compiled:.2f} of compiling")


def startup(folder):
    prove, lark = medians(
        [[*TOLLENS, "prove", "-e", "(a and (a -> b)) -> b"], [sys.executable, "-c", "import lark; print()"]],
        21,
    )
    print(f"a small prove: {prove:.3f} s, {prove / lark:.2f} of importing Lark")
    rows = (ROOT / "examples/sudoku.txt").read_text().replace(".", "0").replace("|", "").splitlines()
    grid = saved(
        folder,
        "grid.json",
        json.dumps({"given": [[*map(int, row.split())] for row in rows if "-" not in row]}),
    )
    commands = [
        [*TOLLENS, "solve", ROOT / "examples/sudoku.tol", "--data", grid],
        [sys.executable, HERE / "in_cpmpy.py", "sudoku", grid, "ortools"],
    ]
    tollens, cpmpy = medians(commands, 5)
    print(f"a 9×9 sudoku: {tollens:.3f} s, {tollens / cpmpy:.2f} of CPMpy")


def counting(folder):
    for name, n, program, count in [("queens", 12, QUEENS_LP, 14_200), ("latin", 5, LATIN_LP, 161_280)]:
        ours = run([*TOLLENS, "count", ROOT / f"examples/{name}.tol", "-D", f"n={n}"])
        theirs = run([*CLINGO, "-q", "-n", 0, "-c", f"n={n}", saved(folder, "model.lp", program)])
        assert int(ours.output) == count and f": {count}\n" in theirs.output
        print(f"counting {name} {n}: {ours.seconds:.2f} s, {ours.seconds / theirs.seconds:.2f} of clingo")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in (speed, growth, checking, startup, counting):
            if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
                part(Path(scratch))
