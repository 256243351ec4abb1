import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_models.test_agreement import ENCODINGS
from solving.reasoning.at_once import agrees_with_brute_force, reasoning_at_once

import tollens
from tollens.check.lemmas.polynomials import check_contradictions
from tollens.check.verdict import Rejection
from tollens.cnf.formula import Cnf
from tollens.cnf.polynomials import Cancellation, Combination, Sign, Squeeze
from tollens.compile import algebra
from tollens.compile.integers import products
from tollens.solving.reasoning.algebra import Algebra

ALONE = {"linear": 0, "simulation": 0}
# Two spellings of one value, and then some that only look it.
LAWS = [
    ("A * (B + C)", "A * B + C * A"), ("(A * B) * C", "A * (B * C)"), ("(A + B) * (A - B)", "A * A - B * B"),
    ("(A + B) ** 2", "A * A + 2 * A * B + B * B"), ("(-A) * (-B)", "A * B"), ("(A << 1) * B", "(B * A) << 1"),
    ("(if p then A else B) * C", "(if p then C * A else B * C)"), ("(A // B) * B + A % B", "A"),
    ("(A * B) // B", "A"), ("(A + B * C) % C", "A % C"), ("(A * B) % C", "((A % C) * (B % C)) % C"),
    ("(A * B) % 3", "((A % 3) * (B % 3)) % 3"), ("max(A, B) * min(A, B)", "A * B"), ("A * C", "B * C"),
    ("(A * B) >> 1", "(A >> 1) * B"), ("A * A + B * B", "2 * A * B"), ("(A // B) * B", "A"),
    ("A * (A + 1) * (A + 2) % 3", "0"), ("A * A", "3 * B + 2"), ("(A % 3 + B % 3) % 3", "(A + B) % 3"),
    ("count(A > 1 or p, A > 1 and p)", "count(A > 1, p)"),
]  # fmt: skip
WORD_LAWS = [
    ("(A & B) * (A | B) + (A & ~B) * (~A & B)", "A * B"), ("~A * B", "-(A * B) - B"),
    ("((A xor B) + 2 * (A & B)) * C", "A * C + B * C"), ("bits(int(A) * int(B), W)", "A * B"),
    ("int(A * B)", "int(A) * int(B)"), ("bits(A, 6) * bits(B, 6)", "bits(A * B, 6)"),
    ("bits(A * B, 2)", "bits(A, 2) * bits(B, 2)"), ("(A * (B + C)) >> 1", "(A * B + A * C) >> 1"),
    ("concat(A, B) * 3", "(bits(A, 2 * W) << W) * 3 + bits(B, 2 * W) * 3"),
    ("(bits(A, 8) * bits(B, 8)) // bits(B, 8)", "bits(A, 8)"), ("signed(A) * signed(B)", "signed(A * B)"),
    ("(A << C) * B", "((A * B) << C)"), ("((A + B) << C)", "(A << C) + (B << C)"),
]  # fmt: skip
TERMS = [
    *"aaabbbccc",
    "(a + 1)",
    "(b - c)",
    "(a * b)",
    "(2 * c)",
    "(if p then a else c)",
    "(b // 2)",
    "(a % c)",
]
WORD_TERMS = ["(~a)", "(b << 1)", "(c >> 1)", "(a & c)", "(b | 1)", "bits(p, W)", "bits(int(a) - 2, W)"]
INTEGER_TERMS = ["(10**20 * a)", "abs(b)", "(-3 * c)", "(a % (-2))", "[2, -1, b][1 + a % 3]"]
WORDS = [
    "var a, b, c: bits(2)",
    "var a, b: bits(3); let c = a + 3",
    "var a: bits(4); let b = a * a; let c = ~a",
]
INTEGERS = [
    "var a, b: -2..2; var c: -1..2",
    "var a, b, c: 0..3",
    "var a: 1..4; var b: -4..-1; var c: [0, 2, 5]",
]


@st.composite
def systems(draw):
    at = draw(st.integers(0, 5))
    words, declaration = at < 3, (WORDS + INTEGERS)[at]
    terms = st.sampled_from(TERMS + (WORD_TERMS if words else INTEGER_TERMS))
    signs = st.sampled_from(["=", "=", "=", "!=", "<=", ">=", "<"])

    def rule():
        if draw(st.integers(0, 3)) == 3:
            text = f"({draw(terms)} {draw(signs)} {draw(terms)})"
        else:
            left, right = draw(st.sampled_from(LAWS + WORD_LAWS * words))
            slip = draw(st.sampled_from(["", "", "", " + 1", " + (if p then 1 else 0)"]))
            text = f"({left} {draw(signs)} ({right}){slip})"
        for name in "ABC":
            text = text.replace(name, draw(terms))
        return text.replace("W", str(at + 2))

    premises = [rule() for _ in range(draw(st.integers(0, 2)))]
    claim = draw(st.sampled_from(["{}", "{}", "{} -> {}", "{} and {}"])).format(rule(), rule())
    return f"{declaration}; var p: bool", premises, claim


@pytest.mark.parametrize("tabulated", [0, products.MOST_TABULATED])
def test_against_brute_force(monkeypatch, tabulated):
    @settings(max_examples=settings().max_examples // 5)
    @given(systems(), ENCODINGS)
    def agree(system, encodings):
        agrees_with_brute_force(*system, **encodings)

    monkeypatch.setattr(products, "MOST_TABULATED", tabulated)
    monkeypatch.setattr(algebra, "MOST_PLAIN_DIVIDENDS", tabulated)
    with reasoning_at_once(**ALONE) as lemmas:
        agree()
    assert lemmas()["polynomials"]


WIDE = "var a, b, c, d: bits(16); var p: bool\n"
SIGNED = "var a, b, c, d: -500..500\n"
POSITIVE = "var a, b, c, d: 1..999\n"
IDENTITIES = {
    "distribute": WIDE + "prove a * (b + c) = a * b + a * c",
    "shift and complement": WIDE + "prove (~a << 3) * b = -8 * b * (a + 1)",
    "halves": WIDE + "prove a * b = (a & 255) * (b & 255) + (((a >> 8) * b + a * (b >> 8)) << 8)",
    "bitwise": WIDE + "prove a * b = (a & b) * (a | b) + (a & ~b) * (~a & b)",
    "choice": WIDE + "prove (if p then a else b) * (c + 1) = (if p then a * c + a else c * b + b)",
    "within bits": WIDE + "prove ((a * (b + c) >> 3) xor d) <= ((a * b + a * c >> 3) xor d)",
    "simpler": WIDE + "d > 5\nprove a * (b + c) != a * b + a * c + d",
    "long division": WIDE + "b != 0\nprove (a // b) * b + a % b = a",
    "hypothesis": SIGNED + "prove d = b + c -> a * d = a * b + a * c",
    "squares": SIGNED + "prove a * a + b * b + c * c >= a * b + b * c + c * a",
    "a tie": SIGNED + "prove (if a >= b then a else b) * (if a <= b then a else b) * c = a * (b * c)",
    "remainders": SIGNED + "c != 0\nprove (a * b) % c = ((a % c) * (b % c)) % c",
    "congruence": POSITIVE + "prove a % d = b % d -> (a * c) % d = (b * c) % d",
    "monotone": POSITIVE + "prove a <= b -> a * c <= b * c",
    "rounding down": POSITIVE + "prove (a * c // b) * b <= a * c",
    "unknown shift": WIDE + "var k: 0..15\nprove (a << k) * b = (a * b) << k",
    "three in a row": POSITIVE + "prove a * (a + 1) * (a + 2) % 6 = 0",
    "cubes": POSITIVE + "prove a**3 % 9 in [0, 1, 8]",
    "casting out nines": "var d[0..7]: 0..9\nprove sum(d[i] * 10**i for i in 0..7) % 9 = sum(d) % 9",
    "union and intersection": "var a[1..30], b[1..30]: bool\n"
    "prove sum((a[i] or b[i]) + (a[i] and b[i]) for i in 1..30) = count(a) + count(b)",
}


def certificate(monkeypatch, name):
    calls, confirm = [], Algebra._confirm

    def watched(self, cnf, lemmas, evidence):
        calls.append((self._study.system, lemmas, evidence))
        confirm(self, cnf, lemmas, evidence)

    monkeypatch.setattr(Algebra, "_confirm", watched)
    with reasoning_at_once(**ALONE):
        result = tollens.parse(IDENTITIES[name]).prove(certify=True)
    assert result.status == "proved" and result.stats["conflicts"] < 5000
    return calls[0]


@pytest.mark.parametrize("name", IDENTITIES)
def test_an_identity_takes_few_conflicts_and_needs_its_evidence(monkeypatch, name):
    system, lemmas, evidence = certificate(monkeypatch, name)
    bare = [each._replace(zero=each.zero._replace(parts=())) for each in evidence]
    flipped = Cnf(type(lemmas.literals)("i", [-each for each in lemmas.literals]), 0, lemmas.clauses)
    for altered in (lemmas, bare), (lemmas, evidence[1:]), (flipped, evidence):
        with pytest.raises(Rejection):
            check_contradictions(system, *altered)


def altered(evidence, kind, change):
    """With each step of a kind changed."""
    if not isinstance(evidence, (tuple, list)):
        return evidence
    parts = [altered(each, kind, change) for each in evidence]
    copy = type(evidence)(*parts) if hasattr(evidence, "_fields") else parts
    return change(copy) if isinstance(copy, kind) else copy


@pytest.mark.parametrize(
    ("name", "kind", "change"),
    [
        ("distribute", Combination, lambda step: step._replace(modulus=2)),
        ("remainders", Cancellation, lambda step: step._replace(other=None)),
        ("remainders", Cancellation, lambda step: step._replace(multiplier={(): 1})),
        ("a tie", Squeeze, lambda step: step._replace(others=[])),
    ],
)
def test_an_altered_step_is_rejected(monkeypatch, name, kind, change):
    system, lemmas, evidence = certificate(monkeypatch, name)
    check_contradictions(system, lemmas, altered(evidence, kind, lambda step: step))
    with pytest.raises(Rejection):
        check_contradictions(system, lemmas, altered(evidence, kind, change))


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("distribute", lambda fact: fact._replace(modulus=256) if fact.sign is Sign.ZERO else fact),
        ("distribute", lambda fact: fact._replace(sign=Sign.NOT_ZERO)),
        ("long division", lambda fact: fact._replace(conditions=(10**6,))),
        ("squares", lambda fact: fact._replace(polynomial={**fact.polynomial, (): 1})),
    ],
)
def test_weaker_facts_are_not_enough(monkeypatch, name, change):
    system, lemmas, evidence = certificate(monkeypatch, name)
    system.facts = [change(fact) for fact in system.facts]
    with pytest.raises(Rejection):
        check_contradictions(system, lemmas, evidence)


def test_an_inequality_is_not_multiplied_by_what_may_be_negative(monkeypatch):
    system, lemmas, evidence = certificate(monkeypatch, "monotone")
    system.ranges = {variable: (-1, high) for variable, (_, high) in system.ranges.items()}
    with pytest.raises(Rejection, match="may change the sign"):
        check_contradictions(system, lemmas, evidence)


def test_a_near_miss_is_refuted():
    result = tollens.parse(WIDE + "prove a * (b + c) = a * b + a * c + bits(a = 77 and b = 91, 16)").prove()
    assert result.status == "refuted" and result.stats["conflicts"] < 30_000


def test_a_tautology_and_an_explanation():
    law = "a * (b + c) = a * b + a * c"
    assert tollens.is_tautology(WIDE + law)
    conflict = tollens.parse(f"{WIDE}d = b + c\np or a > 3\na * d != a * b + a * c").explain().conflict
    assert len(conflict) == 2


def test_factoring_is_left_alone():
    text = "var x, y: 2..999\nx <= y\nx * y = 307 * 401"
    with reasoning_at_once(**ALONE) as lemmas:
        assert tollens.parse(text).solve().status == "sat"
    assert "polynomials" not in lemmas()


@pytest.mark.parametrize(("words", "solutions"), [(3, 24), (4, 24), (5, 0)])
def test_distinct_words_are_counted_by_their_values(words, solutions):
    declaration = f"var x[1..{words}]: bits(2)\n"
    assert tollens.parse(declaration + "distinct(x)").count() == solutions
    assert tollens.parse(declaration + "not distinct(x)").count() == 4**words - solutions
