"""CryptoMiniSat's `x` lines."""

import random
from itertools import product

import pytest

from tollens.base.limits import Limits
from tollens.cnf.dimacs import read_dimacs
from tollens.solving.search import Settings
from tollens.tasks.decode import check_evidence
from tollens.tasks.questions import CnfQuestions
from tollens.tasks.sat import solve_cnf


@pytest.mark.parametrize("seed", range(20))
def test_against_brute_force(tmp_path, seed):
    generator, path, answer = random.Random(seed), tmp_path / "x.cnf", tmp_path / "answer"
    xors = [[generator.choice([1, -1]) * generator.randint(1, 8) for _ in range(size)] for size in (2, 7, 21)]
    lines = [f"x{' ' * (seed % 2)}{' '.join(map(str, each))} 0 c odd" for each in xors]
    path.write_text("\n".join([f"p cnf 8 {4 if seed % 3 else 1}", *lines, "1 2 0", ""]))
    cnf, notices = read_dimacs(path)
    solutions = [
        values
        for values in product([False, True], repeat=8)
        if any(values[:2]) and all(sum(values[abs(x) - 1] == (x > 0) for x in each) % 2 for each in xors)
    ]
    questions = CnfQuestions(cnf, notices, Limits())
    assert not notices and questions.count(Settings()).count == len(solutions)
    listed = questions.several(Settings(), None).solutions
    assert sorted(tuple(each.values()) for each in listed) == solutions
    model = solve_cnf(cnf, Settings()).model
    assert tuple(model[1:]) in solutions if solutions else not model
    for values in [*solutions[:1], *generator.sample(list(product([False, True], repeat=8)), 3)]:
        literals = [at if value else -at for at, value in enumerate(values, 1)]
        answer.write_text(f"s SATISFIABLE\nv {' '.join(map(str, literals))} 0\n")
        assert check_evidence(cnf, str(answer)).accepted == (values in solutions)


def test_a_dense_system_is_solved(tmp_path):
    generator, path = random.Random(1), tmp_path / "x.cnf"
    lines = [f"x{' '.join(map(str, generator.sample(range(1, 81), 40)))} 0\n" for _ in range(70)]
    path.write_text("".join(["p cnf 80 70\n", *lines]))
    outcome = solve_cnf(read_dimacs(path).cnf, Settings(timeout=20))
    assert outcome.satisfiable and outcome.statistics["conflicts"] < 100_000
