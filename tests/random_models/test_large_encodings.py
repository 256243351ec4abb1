"""The encodings that only large models reach, against brute force.

Small models reach them once the thresholds shrink, and wide domains do once a few values are picked out.
Each test asserts that the paths that it is for have run.
"""

import sys
from collections import Counter
from contextlib import contextmanager
from itertools import product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_models.models import Models, models
from random_models.test_agreement import FEWER, compiled, distinct, expected, listed

import tollens
from tollens.compile.encoders import at_most_one, counting, diagram
from tollens.compile.integers import derived, planning, products, sums
from tollens.compile.integers.global_atoms import Distinct
from tollens.compile.integers.variable import Variable
from tollens.engine.options import DEFAULTS

SHRUNK = {
    "SMALL_DOMAIN": [2, 4],
    "MODEST_DOMAIN": [4, 8],
    "MOST_DIRECT_VALUES": [2, 8],
    "MOST_UNARY_VALUES": [3, 12, 50],
    "MOST_PAIRWISE": [2],
    "MOST_SEQUENTIAL": [2, 4],
    "DEEPEST_CHEAP_TOTALIZER": [0],
    "MOST_TOTALIZER_CLAUSES": [0, 12],
    "MOST_SORTED": [0, 6],
    "MOST_DIAGRAM_CLAUSES": [-100, 0, 200],
    "WIDEST_REDUCTION": [0, 8],
    "MOST_LISTED_VALUES": [0, 6],
    "MOST_TABULATED": [0, 8],
}
thresholds = st.fixed_dictionaries({name: st.sampled_from(values) for name, values in SHRUNK.items()})


@contextmanager
def shrunk(values):
    """A threshold is set in each module that has imported it."""
    with pytest.MonkeyPatch.context() as patch:
        for name, value in values.items():
            modules = [m for key, m in sys.modules.items() if key.startswith("tollens.") and name in vars(m)]
            assert modules, f"there is no threshold {name}"
            for module in modules:
                patch.setattr(module, name, value)
        yield


@pytest.fixture
def watch(monkeypatch):
    """`watch(owner, name, when)`: the test fails unless that is called, and `when(result, *arguments)`."""
    runs = Counter()

    def add(owner, name, when=lambda *_: True):
        original, key = getattr(owner, name), (name, len(runs))
        runs[key] = 0

        def watched(*arguments):
            result = original(*arguments)
            runs[key] += bool(when(result, *arguments))
            return result

        monkeypatch.setattr(owner, name, watched)

    yield add
    assert not [key for key, count in runs.items() if not count]


def is_wide_diagram(_, self, level, bound):
    return level and self._highs[1] - self._lows[1] > diagram.WIDEST_REDUCTION


def is_unlisted(_, self):
    return sum(operand.size - 1 for operand in self.operands) > derived.MOST_LISTED_VALUES


def test_any_model_with_small_thresholds(watch):
    watch(sums, "_binary_sides")

    def agree(case, values):
        solutions = distinct(expected(case))
        with shrunk(values):
            model = compiled(case, {})
            assert listed(model.solutions()) == solutions
            assert model.count(certify=True) == len(solutions)

    FEWER(given(models(show=True), thresholds)(agree))()
    for seed in range(30):  # Hypothesis favours models that are too plain to be sure of reaching binary sums
        agree(Models(Random(seed)).model(show=True), {name: values[0] for name, values in SHRUNK.items()})


def agrees_with_python(domains, rule, **names):
    declarations = "".join(f"var {name}: {values}\n" for name, values in domains.items())
    code = compile(rule.replace("count(", "sum_of("), "rule", "eval")
    names |= {"sum_of": lambda *items: sum(items), "distinct": lambda *items: len(set(items)) == len(items)}
    rows = [dict(zip(domains, row, strict=True)) for row in product(*domains.values())]
    found = tollens.parse(declarations + rule).solutions()
    assert listed(found) == listed(row for row in rows if eval(code, names | row))


relations = st.sampled_from(["==", "!=", "<=", ">"])


def test_arithmetic_in_binary(watch):
    watch(derived.Maximum, "_weighted_literals", lambda _, self: self.wide)
    watch(products.Product, "_weighted_literals")
    watch(products, "_long_division")
    watch(
        Variable, "_choose", lambda encoding, self: encoding == "binary" and self.size <= self.high - self.low
    )
    values = st.lists(st.integers(-20, 20).filter(bool), min_size=3, max_size=6, unique=True)
    forms = ["x * y", "x // y", "x % y", "(x + y) % 5", "max(x, y) * x", "abs(x) + min(x, y)", "x * x // 3"]

    @given(values, values, st.sampled_from(forms), st.sampled_from(forms), relations, thresholds)
    def agree(xs, ys, left, right, relation, values):
        with shrunk(values):
            agrees_with_python({"x": xs, "y": ys}, f"{left} {relation} {right} + 1")

    agree()


def test_counts_past_the_totalizer(watch):
    watch(counting, "_merge_exchange")
    watch(counting.Counter, "_network", lambda _, self, least: "_total" in vars(self))
    watch(at_most_one, "_sequential")
    watch(at_most_one, "_product")

    @given(st.integers(3, 8), relations, st.integers(1, 7), st.booleans(), thresholds)
    def agree(size, relation, bound, reified, values):
        names = "abcdefgh"[:size]
        rule = f"count({', '.join(f'{name} == 1' for name in names)}) {relation} {bound}"
        with shrunk(values):
            agrees_with_python({name: [0, 1] for name in names}, f"({rule}) == (a == b)" if reified else rule)

    agree()


def test_wide_diagrams(watch):
    watch(diagram.Diagram, "_next_sum", is_wide_diagram)
    weights = st.lists(st.integers(-(10**7), 10**7), min_size=4, max_size=4)

    @FEWER
    @given(weights, st.lists(st.integers(0, 2), min_size=4, max_size=4), relations)
    def agree(factors, point, relation):
        total = " + ".join(f"({factor}) * {name}" for factor, name in zip(factors, "abcd", strict=True))
        bound = sum(factor * value for factor, value in zip(factors, point, strict=True))
        agrees_with_python({name: [0, 1, 2] for name in "abcd"}, f"{total} {relation} {bound}")

    agree()


@pytest.mark.parametrize("size", [1_500, 30_000, 10**12])
def test_wide_domains(watch, size):
    """The variables are held to a few values in a way that narrows nothing."""
    watch(derived.Selection, "possible_values", is_unlisted)
    watch(Distinct, "lower", lambda _, self: self._by_value == (size == 1_500))
    few = st.lists(st.integers(0, size) | st.integers(0, 9), min_size=2, max_size=3, unique=True)
    rules = [
        "[x, y, 7][i] {} y + 1",
        "[y, x + 1, x][i] {} max(x, 5)",
        "distinct([x, y, 3][i], x, 5) {} (i > 1)",
    ]

    @settings(max_examples=settings().max_examples // 12)
    @given(few, few, relations)
    def agree(xs, ys, relation):
        among = [" or ".join(f"{name} = {v}" for v in values) for name, values in (("x", xs), ("y", ys))]
        rows = [{"x": x, "y": y, "i": i} for x, y, i in product(xs, ys, (1, 2, 3))]
        names = {"distinct": lambda *items: len(set(items)) == len(items)}
        for rule in rules:
            rule = rule.format(relation)
            model = tollens.parse("\n".join([f"var x, y: 0..{size}; var i: 1..3", *among, rule]))
            python = rule.replace("[i]", "[i - 1]")
            assert listed(model.solutions()) == listed(row for row in rows if eval(python, names | row))

    agree()


def test_optimising_when_the_order_encoding_does_not_fit(watch, monkeypatch):
    monkeypatch.setitem(DEFAULTS, "linear", 0)
    watch(planning, "fit_order_encoding", lambda denied, *_: denied)

    @FEWER
    @given(st.lists(st.tuples(st.integers(0, 300), st.integers(1, 200)), min_size=2, max_size=4))
    def agree(jobs):
        text = """
        param jobs
        var start[indices(jobs)]: 0..1500
        def end(j) = start[j] + jobs[j, 2]
        forall j in indices(jobs): start[j] >= jobs[j, 1]
        forall j in indices(jobs), k in 1..j - 1: end(j) <= start[k] or end(k) <= start[j]
        minimize max(end(j) for j in indices(jobs))
        """.replace("\n        ", "\n")
        finish = 0
        for release, length in sorted(jobs):
            finish = max(finish, release) + length
        with shrunk({"MOST_ORDER_CLAUSES": 900}):
            assert tollens.parse(text, jobs=jobs).solve(certify=True).objective == finish

    agree()
