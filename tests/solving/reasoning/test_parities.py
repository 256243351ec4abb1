import random
from array import array
from inspect import cleandoc
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from solving.reasoning.at_once import agrees_with_brute_force, reasoning_at_once

import tollens
from tollens.check.lemmas.parities import check_parities, check_sums
from tollens.check.verdict import Rejection
from tollens.cnf.formula import Cnf, extended
from tollens.cnf.parities import parities_in_clauses
from tollens.engine.engine import Engine
from tollens.engine.reasoners.parity.reasoner import ParityReasoner
from tollens.engine.reasoners.parity.systems import systems_of
from tollens.solving.reasoning.parities import Parities

ALONE = {"relaxation": 0, "equations": 0, "simulation": 0, "algebra": 0}
SPELLINGS = {
    "xor": "def x(a, b) = a xor b",
    "cases": "def x(a, b) = (a and not b) or (b and not a)",
    "not both": "def x(a, b) = (a or b) and not (a and b)",
    "nand": "def n(a, b) = not (a and b)\ndef x(a, b) = n(n(a, n(a, b)), n(b, n(a, b)))",
    "if": "def x(a, b) = if a then not b else b",
}


def chain(terms):
    return terms[0] if len(terms) == 1 else f"x({chain(terms[1:])}, {terms[0]})"


atoms = st.sampled_from([*[f"p[{i}]" for i in range(1, 7)] * 3, "not p[1]", "(p[2] and p[3])", "(k + 3)[1]"])
terms = st.lists(atoms, min_size=3, max_size=6, unique=True)
sums = terms.map(chain) | terms.map(chain).map("not {}".format)
counts = st.builds(
    "(count({}) {})".format,
    terms.map(", ".join),
    st.sampled_from(["% 2 = 1", "= 2", "= int(k)", "% 2 = p[1]"]),
)
rules = sums | sums | counts | st.builds("({} -> {})".format, atoms, sums | counts)


@pytest.mark.parametrize(
    "options",
    [{}, {"reason_burst": 5, "first_probe": 0, "first_eliminate": 0, "patience": 0, "chrono_levels": 0}],
)
def test_against_brute_force(options):
    @settings(max_examples=settings().max_examples // 6)
    @given(st.sampled_from(list(SPELLINGS.values())), st.lists(rules, min_size=2, max_size=5), rules)
    def agree(spelling, premises, claim):
        agrees_with_brute_force(f"var p[1..6]: bool; var k: bits(2)\n{spelling}", premises, claim)

    with reasoning_at_once(**ALONE, **options) as lemmas:
        agree()
    assert lemmas()["parities"]


def random_cnf(generator, variables):
    def literals(count):
        return [each * generator.choice([1, -1]) for each in generator.sample(range(1, variables + 1), count)]

    clauses = [literals(3) for _ in range(generator.randint(0, 2 * variables))]
    for _ in range(generator.randint(variables // 3, variables * 2 // 3)):
        guard, *summed = literals(generator.randint(3, 6))
        escape = [guard] * (generator.random() < 0.4)
        for signs in product([1, -1], repeat=len(summed)):
            if signs.count(1) % 2:
                clauses.append(escape + [sign * each for sign, each in zip(signs, summed, strict=True)])
    return extended(Cnf(array("i"), variables, 0), clauses), [
        literals(generator.randint(0, 6)) for _ in range(8)
    ]


def test_larger_formulas_against_the_clauses_alone():
    generator, lemmas = random.Random(1), 0
    for round_ in range(120):
        cnf, questions = random_cnf(generator, generator.randint(20, 70))
        options = {"lucky": 0, "chrono_levels": round_ % 2, "reason_burst": 10 ** (round_ % 5 + 1)}
        plain, engine = Engine(), Engine(round_, options)
        plain.add_clauses(cnf.literals)
        engine.add_clauses(cnf.literals)
        engine.consult([reasoner := ParityReasoner(systems_of(parities_in_clauses(cnf)))])
        assert [engine.solve(each) for each in questions] == [plain.solve(each) for each in questions]
        lemmas += reasoner.lemmas
    assert lemmas > 100


TORUS = "var h[0..9, 0..9], v[0..9, 0..9]: bool\nforall r in 0..9, c in 0..9: "
EDGES = ["h[r, c]", "h[r, (c + 1) % 10]", "v[r, c]", "v[(r + 1) % 10, c]", "(r + c != 0)"]
ODD = f"{TORUS}{' xor '.join(EDGES)}"


@pytest.mark.parametrize("spelling", SPELLINGS.values(), ids=SPELLINGS)
def test_any_spelling_takes_few_conflicts(spelling):
    orders = "var p[1..60]: bool\ndef up(i, m) = if i = 0 then false else x(up(i - 1, m), p[i * m % 61])"
    result = tollens.parse(f"{spelling}\n{orders}\nprove up(60, 1) <-> up(60, 17)").prove(
        certify=True, timeout=20
    )
    assert result.status == "proved" and "on parities confirmed" in result.certified[0]
    assert result.stats["conflicts"] < 50_000


def test_it_finds_solutions_and_explains():
    lights = """var p[1..15, 1..15]: bool
    def at(r, c) = r in 1..15 and c in 1..15 and p[r, c]
    forall r in 1..15, c in 1..15:
        count(at(r, c), at(r - 1, c), at(r + 1, c), at(r, c - 1), at(r, c + 1)) % 2 = 1
    """
    result = tollens.parse(cleandoc(lights)).solve()
    assert result.status == "sat" and result.stats["lemmas"] and result.stats["conflicts"] < 50_000
    assert tollens.parse(ODD).explain().conflict


def test_altered_evidence_is_rejected(monkeypatch):
    calls = []
    monkeypatch.setattr(Parities, "confirm", lambda self, *given: calls.append((self._linear, *given)))
    with reasoning_at_once(**ALONE):
        tollens.parse(f"{ODD}\ncount(h[1]) = 4").solve(certify=True)
    [(linear, systems, cnf, lemmas, sums)] = calls
    check_parities(cnf, linear, systems[0])
    check_sums(systems, lemmas, sums)
    for altered in sums[1:], [(at, 0) for at, _ in sums], [(at, chosen ^ 1) for at, chosen in sums]:
        with pytest.raises(Rejection):
            check_sums(systems, lemmas, altered)
    with pytest.raises(Rejection, match="guard"):
        check_sums([[each._replace(guards=(1,)) for each in systems[0]]], lemmas, sums)
    spelt, counted = (
        next(each for each in systems[0] if bool(each.equation) == has) for has in (False, True)
    )
    for altered in (
        *[each._replace(odd=not each.odd) for each in (spelt, counted)],
        *[each._replace(unknowns=each.unknowns[1:]) for each in (spelt, counted)],
        spelt._replace(clauses=spelt.clauses[1:]),
        spelt._replace(clauses=[*spelt.clauses, [cnf.variables, 1, -2]]),
    ):
        with pytest.raises(Rejection):
            check_parities(cnf, linear, [altered])
