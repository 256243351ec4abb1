from itertools import count, product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from pysat.solvers import Solver

from tollens.base.limits import Limits
from tollens.check.cores import Unjustified, doubts
from tollens.cnf.cores import Core, Exclusion, Hardening
from tollens.cnf.dimacs import read_dimacs
from tollens.solving.search import Search, Settings
from tollens.tasks.optimise import cores, exclusions
from tollens.tasks.optimise.maxsat import MaxSat

COUNT = 7
literals = st.integers(-COUNT, COUNT).filter(bool)
weights = st.integers(0, 9) | st.sampled_from([1, 1, 1000, 2**70])
hard_clauses = st.lists(st.lists(literals, min_size=2, max_size=3), max_size=12)
soft_clauses = st.lists(st.tuples(weights, st.lists(literals, max_size=2)), min_size=6, max_size=24)
TECHNIQUES = {
    "all": [],
    "counters alone": [(exclusions, "MOST_IMPLIED", -1), (cores, "LONGEST_SHRUNK", 0)],
    "short slices": [(cores, "CORE_CONFLICTS", 1), (cores, "SHRINKING_CONFLICTS", 0)],
    "reasoners": [],
}


@pytest.fixture(scope="module")
def optimum(tmp_path_factory):
    path = tmp_path_factory.mktemp("maxsat") / "a.wcnf"

    def solve(hard, soft, **settings):
        lines = [("h", clause) for clause in hard] + soft
        path.write_text("".join(f"{weight} {' '.join(map(str, clause))} 0\n" for weight, clause in lines))
        search = Search(Settings(certify=True, **settings))
        maxsat = MaxSat(read_dimacs(path, allow_wcnf=True).cnf, search, Limits(), lambda: None)
        maxsat.run()
        assert search.result.status == ("unsat" if maxsat.best is None else "optimal")
        assert search.result.certified
        return maxsat.best

    return solve


@pytest.mark.parametrize("technique", TECHNIQUES)
@given(hard_clauses, soft_clauses)
def test_against_brute_force(optimum, technique, hard, soft):
    rows = map(set, product(*[(v, -v) for v in range(1, COUNT + 1)]))
    costs = [
        sum(weight for weight, clause in soft if row.isdisjoint(clause))
        for row in rows
        if not any(map(row.isdisjoint, hard))
    ]
    with pytest.MonkeyPatch.context() as patch:
        for setting in TECHNIQUES[technique]:
            patch.setattr(*setting)
        options = {"reason_after": 0} if technique == "reasoners" else None
        assert optimum(hard, soft, options=options) == min(costs, default=None)


@pytest.mark.parametrize("seed", range(6))
def test_deep_counters_agree_with_rc2(optimum, seed):
    random, formula = Random(seed), WCNF()
    hard = [random.sample(range(1, 25), 3) for _ in range(50)]
    soft = [(random.randint(1, 1 + 4 * seed), [-v]) for v in range(1, 25)]
    formula.extend(hard)
    formula.extend([clause for _, clause in soft], [weight for weight, _ in soft])
    with RC2(formula) as peer:
        peer.compute()
        assert optimum(hard, soft, threads=1 + (seed == 5)) == peer.cost


def accepted(hard, steps, bound):
    """Whether the checker takes these steps for a proof. Literals 1, 2 and 3 are wished, at 5, 3 and 2."""
    try:
        clauses = doubts(0, [(1, 5), (2, 3), (3, 2)], steps, bound, count(100).__next__)
    except Unjustified:
        return False
    with Solver(bootstrap_with=hard + clauses) as solver:
        return not solver.solve()


APART = [[-1, -2], [-1, -3], [-2, -3]]


@pytest.mark.parametrize(
    ("hard", "steps", "bound", "valid"),
    [
        (APART, [Core([1, 2], 3, [])], 3, True),
        (APART, [Core([1, 2], 3, [])], 4, False),
        (APART, [Core([1, 2], 4, [])], 4, False),
        (APART[1:], [Core([1, 2], 3, [])], 3, False),
        (APART, [Exclusion([1, 2, 3], [5, 3, 2], {})], 5, True),
        (APART, [Exclusion([3, 2, 1], [2, 3, 5], {})], 8, False),
        (APART[:2], [Exclusion([1, 2, 3], [5, 3, 2], {})], 5, False),
        (APART, [Core([1, 2, 3], 2, [8, 9]), Core([-9], 2, [])], 4, True),
        ([[-1, -2, -3]], [Core([1, 2, 3], 2, [8, 9]), Core([-9], 2, [])], 4, False),
        (APART, [Hardening(1), Core([2], 3, []), Core([3], 2, [])], 5, True),
        (APART, [Hardening(2), Core([1], 5, []), Core([3], 2, [])], 7, False),
    ],
)
def test_the_checker_of_bounds(hard, steps, bound, valid):
    assert accepted(hard, steps, bound) == valid
