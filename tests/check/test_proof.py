import gzip
import shutil
import subprocess
from itertools import combinations, count, product
from random import Random

import pytest
from check.naive_proofs import drat_bytes, formula, hints_for, lrat_bytes, lrat_holds, pigeons, propagate
from hypothesis import given
from hypothesis import strategies as st
from pysat.solvers import Minisat22

from tollens.check.model import check_model
from tollens.check.proof import check_proof

SQUARE = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
seeds = st.integers(0, 2**32).map(Random)


@pytest.fixture(scope="module")
def check(tmp_path_factory):
    path = tmp_path_factory.mktemp("proofs") / "proof"

    def check(clauses, proof, **options):
        path.write_bytes(proof.encode() if isinstance(proof, str) else proof)
        return check_proof(formula(clauses), path, **options)

    return check


def satisfiable(clauses):
    with Minisat22(bootstrap_with=clauses) as solver:
        return solver.solve()


def random_clause(random, variables, sizes):
    return [random.choice((1, -1)) * random.choice(variables) for _ in range(random.choice(sizes))]


def derivation(random):
    """A formula, and sound LRAT steps with RAT, fresh variables and deletions, which may refute it."""
    variables = random.sample(range(1, 200), random.randint(3, 8))
    originals = [random_clause(random, variables, (2, 3, 3, 3, 3, 4)) for _ in range(7 * len(variables))]
    variables += [200, 2**31 - 1]
    clauses, steps, number = dict(enumerate(originals, 1)), [], len(originals)
    for _ in range(150):
        fixed = set()
        number += random.choice((1, 1, 1, 2**40))
        if propagate(clauses, fixed)[1]:
            return originals, [*steps, (number, [], hints_for(clauses, []))]
        doomed = random.choice(list(clauses))
        if random.random() < 0.1 and sum(-literal not in fixed for literal in set(clauses[doomed])) > 1:
            steps.append((number, None, [doomed]))
            del clauses[doomed]
        elif (
            hints := hints_for(clauses, lemma := random_clause(random, variables, (1, 2, 2, 3)))
        ) is not None:
            steps.append((number, lemma, hints))
            clauses[number] = lemma
    return originals, steps


def without_hints(originals, steps):
    clauses = dict(enumerate(originals, 1)) | {number: lemma for number, lemma, _ in steps}
    return [(True, clauses[hints[0]][::-1]) if lemma is None else (False, lemma) for _, lemma, hints in steps]


@given(seeds)
def test_sound_proofs_pass_in_every_form_once_they_are_complete(check, random):
    originals, steps = derivation(random)
    complete = steps[-1][1] == []
    for binary in False, True:
        for name, proof in [
            ("DRAT", drat_bytes(without_hints(originals, steps), binary)),
            ("LRAT", lrat_bytes(steps, binary)),
        ]:
            verdict = check(originals, proof)
            assert (verdict.accepted, verdict.format) == (complete, "binary " * binary + name)
            assert verdict.steps == len(steps) and verdict.step is None


@given(seeds)
def test_altered_lrat_fares_as_with_the_naive_checker(check, random):
    originals, steps = derivation(random)
    for _ in range(10):
        at = random.randrange(len(steps))
        number, lemma, hints = steps[at]
        lemma, hints = lemma and lemma.copy(), hints.copy()
        if target := random.choice((lemma, hints, hints)):
            place = random.randrange(len(target))
            target[place : place + 1] = random.choice(([], [-target[place]], [random.randint(1, 40)]))
        altered = [*steps[:at], (random.choice((number, number, 3)), lemma, hints), *steps[at + 1 :]]
        assert check(originals, lrat_bytes(altered, False)).accepted == lrat_holds(originals, altered)


@given(seeds)
def test_no_drat_refutes_a_satisfiable_formula(check, random):
    originals, steps = derivation(random)
    proof = without_hints(originals, steps)
    while not satisfiable(originals):  # stop just past the border, where the most steps still hold
        originals.pop(random.randrange(len(originals)))
    for _ in range(10):
        assert not check(originals, drat_bytes(proof, True), lrat=False).accepted
        variables = [abs(literal) for clause in originals for literal in clause]
        step = (True, random.choice(originals)), (False, random_clause(random, variables, (1, 2)))
        proof.insert(random.randrange(len(proof)), random.choice(step))


@given(seeds, st.booleans(), st.booleans())
def test_damaged_bytes_prove_nothing_and_harm_nothing(check, random, binary, lrat):
    originals, steps = derivation(random)
    whole = lrat_bytes(steps, binary) if lrat else drat_bytes(without_hints(originals, steps), binary)
    while not satisfiable(originals):
        originals[random.randrange(len(originals))] = [1, -1]
    for _ in range(10):
        proof = bytearray(whole[: random.randint(1, 2 * len(whole))])
        for _ in range(3):
            at = random.randint(2, len(proof) + 2)
            proof[at : at + 1] = random.choice([b"", b"-", b"d", b"0 ", b"\xff" * 9, b"9" * 19, b"\x01"])
        if 0 in proof or not binary:
            assert not check(originals, bytes(proof)).accepted


@pytest.mark.parametrize(
    ("proof", "rat"),
    [
        ("1 0\n0\n", 0),
        ("1 0", 0),
        ("\ufeffc note\r\nd 7 8 0\r\n1\r\n 0 0\r\ns UNSATISFIABLE", 0),
        ("1 0\n0\n".encode("utf-16"), 0),
        (gzip.compress(b"a\x02\0a\0", mtime=0), 0),
        ("3 0\n-3 1 0\n0\n", 1),
        ("4 d 0\n5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n", 0),
        ("5 3 0 0\n6 -3 1 0 1 2 0\n7 0 5 6 3 4 0\n", 1),
    ],
)
def test_proofs_as_solvers_write_them(check, proof, rat):
    verdict = check(SQUARE, proof)
    assert verdict.accepted and verdict.rat == rat


@pytest.mark.parametrize(
    ("proof", "cause", "line"),
    [
        ("", "ends without refuting", None),
        ("c\n0\n", "step 1, on line 2: the empty clause", 2),
        ("d 2 1 0\n1 0\n0\n", "step 2, on line 2: '1 0' follows neither", 2),
        ("1 0\n-2", "cut short", 2),
        ("1 x 0\n", "found 'x'", 1),
        ("2147483648 0\n", "too large", 1),
        (b"a\x02\0a\x84", "step 2, at byte 3: the proof is cut short", None),
        ("5 1 0 1 2 0\n", "ends without refuting", None),
        ("4 1 0 1 2 0\n", "number 4 is taken", 1),
        ("5 d 1 0\n5 1 0 1 2 0\n", "hint 1 names a clause that was deleted", 2),
        ("5 0 1 0\n", "hint 1, '1 2 0', is neither", 1),
        ("5 1 0 1 2 0\n6 0 5 3 0\n", "no conflict", 2),
        ("5 3 0 0\n6 -3 0 0\n", "clause 5 rules out RAT", 2),
    ],
)
def test_a_rejection_gives_the_step_and_the_cause(check, proof, cause, line):
    verdict = check(SQUARE, proof)
    assert not verdict.accepted and cause in verdict.reason and verdict.line == line


def test_deleting_a_unit_does_not_open_the_way_to_its_opposite(check):
    assert not check([[1], [-1, 2]], "d 1 0\nd -1 2 0\n-2 0\n0\n").accepted


def cooks_proof(rows):
    """Extended resolution: n + 1 pigeons in n holes give n in n - 1, by new variables (Cook 1976)."""
    fresh = count(1000)
    while len(rows) > 2:
        smaller = [[next(fresh) for _ in row[1:]] for row in rows[1:]]
        for row, new_row in zip(rows, smaller, strict=False):
            for old, new, last in zip(row, new_row, rows[-1], strict=False):
                yield from ([new, -old], [new, -row[-1], -last], [-new, old, row[-1]], [-new, old, last])
        for hole in range(len(smaller[0])):
            for a, b in combinations(range(len(smaller)), 2):
                apart = [-smaller[a][hole], -smaller[b][hole]]
                yield from ([*apart, rows[a][hole]], apart)
        yield from smaller
        rows = smaller
    yield []


def test_a_proof_that_rests_on_rat(check):
    rows, originals = pigeons(5)
    clauses, steps = dict(enumerate(originals, 1)), []
    for number, lemma in enumerate(cooks_proof(rows), len(originals) + 1):
        steps.append((number, lemma, hints_for(clauses, lemma)))
        clauses[number] = lemma
    for proof in lrat_bytes(steps, True), drat_bytes(without_hints(originals, steps), True):
        verdict = check(originals, proof)
        assert verdict.accepted and verdict.rat > 50
    # This formula is satisfiable, and only RAT checks on its extra variable stand in the proof's way.
    verdict = check(
        [*originals[1:], [*originals[0], -1000]], drat_bytes(without_hints(originals, steps), True)
    )
    assert not verdict.accepted


@pytest.mark.skipif(not shutil.which("cadical"), reason="needs cadical")
@pytest.mark.parametrize("form", ["--binary", "--no-binary"])
def test_proofs_from_cadical(check, tmp_path, form):
    _, clauses = pigeons(7)
    formula(clauses).write(tmp_path / "a.cnf")
    assert subprocess.run(["cadical", "-q", form, "a.cnf", "proof"], cwd=tmp_path).returncode == 20
    proof = (tmp_path / "proof").read_bytes()
    assert check(clauses, proof).accepted
    assert not check(clauses, proof[: len(proof) // 2]).accepted
    assert not check(clauses[1:], proof).accepted


@given(st.lists(st.lists(st.integers(-3, 3).filter(bool), max_size=4)))
def test_models(clauses):
    for values in product((0, 1, 2), repeat=2):
        true = {variable if value else -variable for variable, value in enumerate(values, 1) if value < 2}
        false = [(number, clause) for number, clause in enumerate(clauses, 1) if true.isdisjoint(clause)]
        assert check_model(formula(clauses), bytes([0, *values])) == (false[0] if false else None)
