from array import array
from inspect import cleandoc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_models.test_agreement import ENCODINGS
from solving.reasoning.at_once import agrees_with_brute_force, reasoning_at_once

import tollens
from tollens.check.lemmas.cases import check_exhaustions, check_never_true
from tollens.check.verdict import Rejection
from tollens.cnf.evidence import Exhaustion, Gates
from tollens.cnf.formula import Cnf
from tollens.engine.reasoners.exhaustive import Cases
from tollens.solving.reasoning import cones

ALONE = {"linear": 0, "parity": 0, "algebra": 0}
words = st.recursive(
    st.sampled_from(["a", "b", "a", "b", "bits(k, 3)", "bits(5, 3)", "(if p then a else ~b)"]),
    lambda inner: st.builds(
        "({} {} {})".format, inner, st.sampled_from(["+", "-", "*", "^", "&", "//", ">>"]), inner
    ),
    max_leaves=4,
)
atoms = st.builds("({} {} {})".format, words, st.sampled_from(["=", "!=", "<"]), words)
atoms |= st.sampled_from(["p", "a[0]", "k != 2", "k * k > int(a)", "(b = a * a + 1)", "(a = b + 3)"])
rules = atoms | st.builds("({} {} {})".format, atoms, st.sampled_from(["and", "or", "<->"]), atoms)


@pytest.mark.parametrize("most_inputs", [36, 6])
def test_against_brute_force(monkeypatch, most_inputs):
    @settings(max_examples=settings().max_examples // 6)
    @given(st.lists(rules, max_size=3), rules, ENCODINGS)
    def agree(premises, claim, encodings):
        agrees_with_brute_force("var a, b: bits(3); var k: 0..2; var p: bool", premises, claim, **encodings)

    monkeypatch.setattr(cones, "MOST_INPUTS", most_inputs)
    with reasoning_at_once(**ALONE) as lemmas:
        agree()
    assert lemmas()["all cases"]


@settings(max_examples=settings().max_examples // 3)
@given(st.integers(1, 16), st.integers(0, 2**16 - 1))
def test_no_case_is_missed(inputs, case):
    case %= 2**inputs
    gates, goal = [], 1
    for at in range(inputs):
        gates += [(True, 2 * at + 2, 1 - (case >> at & 1)), (False, 2 * (inputs + len(gates) + 1), goal)]
        goal = 2 * (inputs + len(gates))
    cases = Cases(Gates(inputs, gates, goal))
    while cases.ticks_left:
        cases.run(1)
    assert cases.found == case
    with pytest.raises(Rejection):
        check_never_true(Gates(inputs, gates, goal))


def test_altered_evidence_is_rejected():
    lemmas, never = Cnf(array("i", [-7, 0]), 9, 1), Gates(2, [(True, 2, 4), (False, 2, 4), (False, 6, 8)], 10)
    check_exhaustions(lemmas, [Exhaustion([7], never)])
    circuits = never._replace(goal=8), never._replace(goal=12), never._replace(gates=[(False, 10, 10)] * 3)
    for altered in [], [Exhaustion([7, 8], never)], *[[Exhaustion([7], each)] for each in circuits]:
        with pytest.raises(Rejection):
            check_exhaustions(lemmas, altered)


def test_each_part_of_a_wide_claim_is_tried_by_itself():
    text = """var x[1..3], y[1..3]: bits(9)
    def split(a, b) = (a & b) * (a | b) + (a & ~b) * (~a & b)
    prove forall k in 1..3: x[k] * y[k] = split(x[k], y[k])"""
    with reasoning_at_once(**ALONE):
        result = tollens.parse(cleandoc(text)).prove(certify=True, timeout=20)
    assert result.status == "proved" and "3 lemmas on all cases" in result.certified[0]


def test_a_key_is_found_through_named_rounds():
    def cipher(key):
        state = 0x123456
        for _ in range(8):
            state = ((state ^ state >> 11) + key) * 0x9E3779 % 2**24
        return state

    text = f"""var key: bits(24); var s[0..8]: bits(24)
    s[0] = 0x123456 and key < 2 ** 18
    forall i in 1..8: s[i] = ((s[i - 1] ^ (s[i - 1] >> 11)) + key) * 0x9E3779
    s[8] = {cipher(200_001)}"""
    result = tollens.parse(cleandoc(text)).solve()
    assert cipher(result["key"]) == cipher(200_001) and result.stats["conflicts"] < 30_000
