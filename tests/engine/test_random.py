"""Random formulas, options and call sequences. Every model, core and proof is checked."""

import io
from array import array
from collections import Counter
from random import Random

import dratify
import pytest
from engine.formulas import ROUNDS, any_formula, highest_variable, hurried_options, literals, satisfies
from pysat.solvers import Solver

from tollens.check.proof import check_proof
from tollens.cnf.formula import Cnf
from tollens.engine.engine import PROOF_FORMATS, Engine, ProofOutput


def unfired(totals):
    of_threads_and_reasoners = {"imported", "adopted", "implied", "explained", "reasoner_ticks"}
    return {name for name, count in totals.items() if not count} - of_threads_and_reasoners


def check_lrat_strictly(clauses, text):
    """The least forgiving reading: each hint is unit or, if it is the last, false."""
    known = dict(enumerate(clauses, 1))
    for line in text.splitlines():
        identity, *words = line.split()
        if words[0] == "d":
            for word in words[1:-1]:
                del known[int(word)]
            continue
        numbers = [int(word) for word in words]
        lemma, hints = numbers[: numbers.index(0)], numbers[numbers.index(0) + 1 : -1]
        false = set(lemma)
        if not hints or hints[0] < 0:
            assert [-hint for hint in hints[::2]] == [i for i, clause in known.items() if -lemma[0] in clause]
            for partner, resolvent in zip(hints[::2], hints[1::2], strict=True):
                assert set(known[resolvent]) <= false | set(known[-partner]) - {-lemma[0]}
        else:
            for hint in hints[:-1]:
                (unit,) = set(known[hint]) - false
                assert -unit not in false
                false.add(-unit)
            assert set(known[hints[-1]]) <= false
        assert int(identity) > max(len(clauses), *known)
        known[int(identity)] = lemma
    assert lemma == []


def check_refutation(clauses, variables, proof, path):
    path.write_bytes(proof.file.getvalue())
    cnf = Cnf(array("i", [lit for clause in clauses for lit in (*clause, 0)]), variables, len(clauses))
    assert check_proof(cnf, path, lrat="lrat" in proof.format).reason == ""
    if proof.format == "lrat":
        check_lrat_strictly(clauses, path.read_text())
    if proof.format == "drat":
        dimacs = f"p cnf {variables} {len(clauses)}\n" + " ".join(map(str, cnf.literals))
        assert dratify.check_proof(dratify.parse_dimacs(dimacs), path.read_text()).ok


def test_every_technique_gives_models_and_proofs(tmp_path):
    totals = Counter()
    for seed in range(500 * ROUNDS):
        random = Random(seed)
        clauses = any_formula(random)
        variables = highest_variable(clauses)
        proof = ProofOutput(io.BytesIO(), random.choice(PROOF_FORMATS), len(clauses), variables)
        engine = Engine(seed, hurried_options(random), proof)
        for clause in clauses:
            engine.add_clause(clause)
        if engine.solve():
            assert satisfies(engine.model(variables), clauses), seed
        else:
            check_refutation(clauses, variables, proof, tmp_path / "proof")
        totals.update(engine.statistics())
    assert unfired(totals) == {"restored"}


@pytest.mark.parametrize("format", PROOF_FORMATS)
@pytest.mark.parametrize(
    "clauses",
    [[[]], [[1], [-1]], [[1, -1], [2, 2], [-2, -2]], [[1, 2], [-1], [-2], [1]], [[1, 2], [1, -2], [-1]]],
)
def test_proofs_of_formulas_that_need_no_search(clauses, format, tmp_path):
    proof = ProofOutput(io.BytesIO(), format, len(clauses), 2)
    engine = Engine(proof=proof)
    for clause in clauses:
        engine.add_clause(clause)
    assert engine.solve() is False
    check_refutation(clauses, 2, proof, tmp_path / "proof")


def test_call_sequences_agree_with_pysat():
    totals = Counter()
    for seed in range(300 * ROUNDS):
        random = Random(seed)
        waiting = any_formula(random)
        variables = highest_variable(waiting) + 3
        engine, oracle, clauses = Engine(seed, hurried_options(random)), Solver(name="minisat22"), []
        assumptions = []
        for _ in range(14):
            batch = random.choice([0, 0, 1, 2 * len(waiting) // 3])
            for clause in waiting[:batch] + [literals(random, variables, random.randint(1, 4))] * (
                batch == 1
            ):
                engine.add_clause(clause)
                oracle.add_clause(clause)
                clauses.append(clause)
            del waiting[:batch]
            assumptions = assumptions[: random.randint(0, 4)] + literals(
                random, variables, random.randint(0, 3)
            )
            random.choice([engine.freeze, engine.prefer, len, len, len])(literals(random, variables, 3))
            if random.random() < 0.3:
                check_propagation(engine, oracle, assumptions)
            answer = engine.solve(assumptions, conflicts=random.choice([None, None, 3]))
            if answer:
                assert satisfies(engine.model(variables), clauses + [[lit] for lit in assumptions]), seed
            elif answer is False:
                assert set(engine.core()) <= set(assumptions) and not oracle.solve(engine.core()), seed
            for lit in literals(random, variables, 3):
                assert not engine.fixed(lit) or not oracle.solve([-lit]), seed
        totals.update(engine.statistics())
    assert not unfired(totals)


def check_propagation(engine, oracle, assumptions):
    implied = engine.propagate(assumptions)
    if implied is None:
        assert set(engine.core()) <= set(assumptions) and not oracle.solve(engine.core())
    else:
        assert set(assumptions) <= set(implied)
        assert not any(oracle.solve([*assumptions, -lit]) for lit in implied)


def test_enumeration_lists_each_projected_solution_once():
    totals = Counter()
    for seed in range(300 * ROUNDS):
        random = Random(seed)
        clauses = [clause for clause in any_formula(random) if random.random() < 0.93]
        variables = highest_variable(clauses) + 1
        projection = random.sample(range(1, variables + 1), min(variables, random.randint(0, 9)))
        assumptions = literals(random, variables, random.choice([0, 0, 2]))
        oracle, expected = Solver(name="minisat22", bootstrap_with=clauses), []
        oracle.add_clause([variables, -variables])
        while oracle.solve(assumptions):
            true = set(oracle.get_model())
            expected.append([variable in true for variable in projection])
            oracle.add_clause([-variable if variable in true else variable for variable in projection])

        engine = Engine(seed, hurried_options(random))
        for clause in clauses:
            engine.add_clause(clause)
        if random.random() < 0.3:
            engine.solve()
        enumeration, listed = engine.enumerate(projection, assumptions), []
        stop = random.choice([3, 1000])
        while len(listed) < stop and enumeration.next():
            model = engine.model(variables)
            assert satisfies(model, clauses + [[lit] for lit in assumptions]), seed
            listed.append([model[variable] for variable in projection])
        assert len(listed) == stop or sorted(listed) == sorted(expected), seed
        assert enumeration.count() and enumeration.found == len(expected), seed
        assert enumeration.next() is False
        totals.update(engine.statistics())
    assert not unfired(totals)
