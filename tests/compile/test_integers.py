"""Integer constraints against Python's own arithmetic, on domains wide enough for every encoding."""

from itertools import product

import pytest
from hypothesis import given, reject
from hypothesis import strategies as st
from truth import unit_closure

import tollens
from tollens.cnf.names import Binary, Ladder, OneHot
from tollens.compile.encodings import CHOICES

encodings = st.fixed_dictionaries({name: st.sampled_from(choices) for name, choices in CHOICES.items()})
ranges = st.builds(
    lambda low, size: range(low, low + size), st.integers(-30, 30), st.sampled_from([1, 2, 3, 7, 20, 37])
)
domains = ranges | st.lists(st.integers(-40, 40), min_size=1, max_size=5, unique=True)
constants = st.integers(-12, 12).map(lambda number: f"({number})")


def compound(inner):
    return st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from(["+", "-", "*", "//", "%"]), inner),
        st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), inner, inner),
        st.builds("abs({})".format, inner),
        st.builds("({} ** 2)".format, inner),
        st.builds("({} {} abs(y % 4))".format, inner, st.sampled_from(["<<", ">>"])),
    )


expressions = st.recursive(st.sampled_from("xy") | constants, compound, max_leaves=5)
comparisons = st.builds(
    "{} {} {}".format, expressions, st.sampled_from(["==", "!=", "<", "<=", ">"]), expressions
)


def declared(**variables):
    def written(domain):
        return f"{domain[0]}..{domain[-1]}" if isinstance(domain, range) else str(domain)

    return "".join(f"var {name}: {written(domain)}\n" for name, domain in variables.items())


def solutions(text, choices):
    return sorted(
        tuple(found.values()) for found in tollens.parse(text).with_encodings(**choices).solutions()
    )


@given(domains, domains, comparisons, st.booleans(), encodings)
def test_arithmetic_is_pythons(xs, ys, comparison, negated, choices):
    code = compile(comparison, "comparison", "eval")

    def holds(x, y):
        try:
            return eval(code, {"x": x, "y": y})
        except ZeroDivisionError:
            return False

    try:
        found = solutions(declared(x=xs, y=ys) + "not " * negated + comparison, choices)
    except tollens.TollensError as error:
        assert "division by zero" in error.message and not any(holds(*pair) for pair in product(xs, ys))
    else:
        assert found == sorted(pair for pair in product(xs, ys) if holds(*pair) != negated)


small = st.builds(lambda low, size: range(low, low + size), st.integers(-4, 4), st.integers(1, 6))


@given(
    st.tuples(small, small, small, small),
    st.lists(st.tuples(st.integers(-9, 9), st.integers(0, 3)), min_size=1, max_size=6),
    st.sampled_from(["==", "!=", "<=", ">"]),
    st.integers(-20, 20),
    encodings,
)
def test_weighted_sums(sets, terms, operator, bound, choices):
    text = " + ".join(f"({factor}) * {'abcd'[at]}" for factor, at in terms) + f" {operator} {bound}"
    code = compile(text, "sum", "eval")
    expected = [row for row in product(*sets) if eval(code, dict(zip("abcd", row, strict=True)))]
    assert solutions(declared(**dict(zip("abcd", sets, strict=True))) + text, choices) == expected


def spelt(model):
    cnf = model.to_cnf("polarity")
    return list(cnf), {named.name: named.cells for named in cnf.names}


def left_open(cell, true):
    return [value for value, literal in zip(cell.values, cell.literals, strict=True) if -literal not in true]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("var x, y, z: 1..9\ndistinct(x, y, z)", OneHot),
        ("var x, y: 0..500\nx + 3 <= y or y + 4 <= x", Ladder),
        ("var x, y: 2..1000\nx * y = 39203", Binary),
        ("var x, y: 0..10**9\nx < y", Binary),
    ],
)
def test_the_encoding_follows_the_use(text, kind):
    assert type(spelt(tollens.parse(text))[1]["x"][0]) is kind


@pytest.mark.parametrize(
    "rule",
    [
        "distinct(a + b, a + c, a)",
        "distinct(a + b, 2 * a + c, b + c + 1)",
        "distinct(max(a, b), min(b, c) + a, abs(b - c))",
        "distinct((a + b) // 2, (a + c) % 7000, a)",
    ],
)
def test_derived_integers_keep_their_sparse_values(rule):
    model = tollens.parse(f"var a: 0..4; var b, c: [0, 6000, 8000]; {rule}")
    assert model.to_cnf("polarity").clauses < (30 if "a + c, a)" in rule else 1500)
    names = {"distinct": lambda *items: len(set(items)) == len(items)}
    rows = product(range(5), (0, 6000, 8000), (0, 6000, 8000))
    assert model.count() == sum(eval(rule, names | dict(zip("abc", row, strict=True))) for row in rows)


@given(domains, domains, st.lists(comparisons, min_size=1, max_size=3))
def test_the_checker_follows_every_narrowing(xs, ys, rules):
    try:
        model = tollens.parse(declared(x=xs, y=ys) + "\n".join(rules) + "\nprove true")
    except tollens.TollensError:
        reject()
    assert model.prove(certify=True).certified


def test_bounds_are_narrowed_before_encoding():
    _, cells = spelt(tollens.parse("var x, y, z: 0..10**18\nx + 5 <= y; y + 5 <= z; z <= 20"))
    assert [cells[name][0].values for name in "xyz"] == [range(11), range(5, 16), range(10, 21)]


@pytest.mark.parametrize("bound", range(1, 17))
def test_a_difference_propagates_bounds_both_ways(bound):
    clauses, cells = spelt(tollens.parse("var p: bool; var x, y: 0..20\np -> x + 3 <= y"))
    p, x, y = cells["p"][0].literal, cells["x"][0].literals, cells["y"][0].literals
    assert y[bound + 2] in unit_closure(clauses, [p, x[bound - 1]])
    assert -x[bound - 1] in unit_closure(clauses, [p, -y[bound + 2]])
    assert -p in unit_closure(clauses, [x[bound - 1], -y[bound + 2]])


@pytest.mark.parametrize(
    "text",
    [
        "var x[1..3]: 1..4\nx[2] = [3, 1, 3, 4][x[1]]",
        "var x[1..4]: 1..3\nx[4] = [x[2], x[3], 2][x[1]]",
        "var x[1..3]: 1..3\nx in [[1, 2, 3], [1, 3, 3], [2, 1, 1], [3, 1, 2], [3, 2, 2]]",
    ],
)
@given(data=st.data())
def test_indices_and_tables_propagate_completely(text, data):
    model = tollens.parse(text).with_encodings(integers="direct")
    clauses, cells = spelt(model)
    open_cells = {at: cell for at, cell in enumerate(cells["x"]) if isinstance(cell, OneHot)}
    removed = {
        at: data.draw(st.sets(st.sampled_from(cell.values), max_size=2)) for at, cell in open_cells.items()
    }
    left = [
        found["x"] for found in model.solutions() if all(found["x"][at] not in removed[at] for at in removed)
    ]
    assumed = [
        -cell.literals[cell.values.index(value)] for at, cell in open_cells.items() for value in removed[at]
    ]
    true = unit_closure(clauses, assumed)
    assert (true is None) == (not left)
    for at, cell in open_cells.items() if left else ():
        assert left_open(cell, true) == sorted({row[at] for row in left})


def test_a_permutation_takes_every_value():
    clauses, cells = spelt(tollens.parse("var x[1..4]: 1..4\ndistinct(x)"))
    assert cells["x"][3].literals[0] in unit_closure(clauses, [-cell.literals[0] for cell in cells["x"][:3]])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x // 1000 = 123456789; x % 1000 = 7", 123456789007),
        ("x * x = 10**20; x < 0", -(10**10)),
        ("max(x, -x) = 2**55; x > 0", 2**55),
        ("(x >> 40) = -3; bits(x, 40) = 5", -3 * 2**40 + 5),
        ("distinct(x, 10**17, 10**17 + 1); x in 10**17..10**17 + 2", 10**17 + 2),
        ("x in [5, 10**15, -7]; [0, x, 1][2] > 6", 10**15),
    ],
)
def test_huge_domains(text, expected):
    result = tollens.parse(f"var x: -10**18..10**18\n{text}").solve(unique=True)
    assert (result["x"], result.unique) == (expected, True)


@pytest.mark.parametrize("operation", ["// 2", "% 10**11", ">> 3", "* y", "** 2"])
def test_few_values_far_apart(operation):
    expected = sorted((x, y) for x in (0, 1, 2**40) for y in range(3) if eval(f"(x {operation}) + y != 1"))
    assert solutions(f"var x: [0, 1, 2**40]; var y: 0..2\n(x {operation}) + y != 1", {}) == expected
