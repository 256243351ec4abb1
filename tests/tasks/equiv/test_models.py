"""Comparisons of models against the sets of solutions that brute force finds."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_models import brute_force
from random_models.models import Models, models

import tollens
from tollens.compile.encodings import CHOICES

ENCODINGS = st.fixed_dictionaries({name: st.sampled_from(choices) for name, choices in CHOICES.items()})
FEWER = settings(max_examples=settings().max_examples // 4)
DOMAINS = ["0..3", "-2..5", "1..4", "[0, 1, 3]", "[-7, 2, 3]", "2..2", "bool", "bits(2)", "bits(3)"]
RULES = ["true", "{x} = {h}", "{x} = 2 * {h}", "{x} > {h}", "{x} % 2 = 1", "{x} + {h} = 3", "{x} in 0..1"]


def shown(text, parameters):
    return [judgement.shown() for judgement in brute_force.solutions(text, **parameters)]


def check(texts, encodings, parameters):
    both = [tollens.parse(t, **parameters).with_encodings(**e) for t, e in zip(texts, encodings, strict=True)]
    result = tollens.equiv(*both, certify=True)
    first, second = (shown(text, parameters) for text in texts)
    only = {"first": [s for s in first if s not in second], "second": [s for s in second if s not in first]}
    assert bool(result) == (not only["first"] and not only["second"])
    assert result or result.counterexample in only[result.solution_of]


def with_one_more_rule(maker):
    case = maker.model(show=True)
    return case, maker.boolean(1)


@FEWER
@given(models(with_one_more_rule), ENCODINGS, ENCODINGS, st.booleans())
def test_a_random_model_against_itself_with_another_rule(made, ours, theirs, swap):
    case, rule = made
    prelude = "enum Colour = red, green, blue\n" * ("enum Colour" not in case.text)
    texts = [prelude + case.text, f"{prelude}{case.text}\n({rule})"]
    check(texts[::-1] if swap else texts, [ours, theirs], case.parameters)


@FEWER
@given(models(Models.model, show=True), ENCODINGS, ENCODINGS)
def test_a_random_model_is_itself_in_any_encoding(case, ours, theirs):
    model = tollens.parse(case.text, **case.parameters)
    assert tollens.equiv(model.with_encodings(**ours), model.with_encodings(**theirs))


@given(st.integers(0, 2**32), ENCODINGS, ENCODINGS)
def test_differing_domains_and_hidden_variables(seed, ours, theirs):
    generator = random.Random(seed)

    def model():
        x, h = generator.choices(DOMAINS, k=2)
        hidden = generator.choice("hk")
        numbers = {"x": "int(x)" if "bits" in x else "x", "h": f"int({hidden})" if "bits" in h else hidden}
        if generator.random() < 0.3:
            value = generator.choice(["{h}", "{h} + 1", "3 // {h}", "{h} % 2"]).format(**numbers)
            return f"var {hidden}: {h}; let x = {value}; show x"
        return f"var x: {x}; var {hidden}: {h}; {generator.choice(RULES).format(**numbers)}; show x"

    check([model(), model()], [ours, theirs], {})


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("a", "a | b & !b", True),
        ("a", "a & b", False),
        ("true", "p | !p", True),
        ("a | b", "var a, b, t: bool; t -> a; !t -> b; show a, b", True),
        ('var c: ["r", "g", "b"]; c != "g"', 'var c: ["b", "r"]', True),
        ('var c: ["r", "g"]', 'var p: bool; let c = if p then "g" else "r"; show c', True),
        ('var c: ["r", "g"]', 'var p: bool; let c = if p then "g" else "b"; show c', False),
        ("var x: 0..10**18; x < 256", "var x: bits(8)", True),
        ("var x: 1..0", "var x: 1..3; x > 3", True),
        ("var x[1..2]: 0..1", "var a, b: bool; let x = [a, b]; show x", True),
    ],
)
def test_known_verdicts(first, second, same):
    assert bool(tollens.equiv(first, second, certify=True)) == bool(tollens.equiv(second, first)) == same


@pytest.mark.parametrize("domain", ["bits(32)", "0..10**9"])
def test_a_hidden_name_for_a_formula_is_not_enumerated(domain):
    first = f"var x, y, z: {domain}; x + y < z"
    second = f"var x, y, z, total: {domain}; total = x + y; total < z; show x, y, z"
    assert tollens.equiv(first, second, timeout=60).status == "proved"


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ("var a, b: bool", "var a: bool", "the first shows 'b', but the second does not"),
        ("var x[1..2]: bool", "var x[1..3]: bool", r"the second shows 'x\[3\]'"),
        ("var c: 1..2", 'var c: ["r"]', "'c' is a symbol in the second, but not in the first"),
    ],
)
def test_what_cannot_be_paired_is_refused(first, second, message):
    with pytest.raises(tollens.TollensError, match=message):
        tollens.equiv(first, second)


def test_hidden_words_may_be_declared_in_any_order():
    first = "var x, y, u, t: bits(32); t = x + y; u = (t ^ x); u != 5; show x, y"
    assert tollens.equiv(first, "var x, y: bits(32); ((x + y) ^ x) != 5", timeout=60).status == "proved"


def test_what_is_left_out_is_warned_of():
    [warning] = tollens.equiv("var x: 1..3; minimize x", "var x: 1..3").warnings
    assert "the objective is left out" in warning.message
