"""Each global constraint against its definition in plain Python: required, negated and as a value."""

import re
from itertools import combinations, pairwise, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Minisat22
from random_models import brute_force
from truth import check_propagation, clauses_of

import tollens
from tollens.circuit.gates import Circuit
from tollens.circuit.tseitin import Encoder
from tollens.compile.encoders.automaton import Automaton, Letter
from tollens.compile.encodings import CHOICES
from tollens.compile.integers import scheduling
from tollens.syntax.regular import parse_pattern

ENCODINGS = st.fixed_dictionaries({name: st.sampled_from(CHOICES[name]) for name in ("integers", "sums")})
few = settings(max_examples=settings.default.max_examples // 4)


def check(size, domain, constraint, expected, encodings=None):
    """`x` is an array of this size, and `expected` judges its values."""
    start = f"var x[1..{size}]: {list(domain)}\n".replace("'", '"')
    rows = list(product(domain, repeat=size))
    true = {row for row in rows if expected(row)}
    assert {tuple(each.shown()["x"]) for each in brute_force.solutions(start + constraint)} == true
    for rule, wanted in (constraint, true), (f"not {constraint}", set(rows) - true):
        model = tollens.parse(start + rule).with_encodings(**encodings or {})
        assert {tuple(each["x"]) for each in model.solutions()} == wanted
    cnf = tollens.parse(f"{start}var p: bool\np <-> {constraint}").to_cnf("tseitin")
    with Minisat22(bootstrap_with=list(cnf)) as solver:  # every helper is a function of the inputs
        solver.add_clause([cnf.variables, -cnf.variables])
        assert sum(1 for _ in solver.enum_models()) == len(rows)


AMOUNTS = st.sampled_from(
    ["0", "1", "2", "3", "x[1]", "x[2]", "x[3]", "x[1] + 1", "2 - x[2]", "x[1] + x[3]", "3 * (x[2] > 0)"]
)
TASKS = st.lists(st.tuples(AMOUNTS, AMOUNTS, AMOUNTS), max_size=4)


def load(tasks, row, time):
    x = dict(enumerate(row, 1))
    numbers = [[eval(part, {"x": x}) for part in task] for task in tasks]
    return sum(need for start, duration, need in numbers if start <= time < start + duration)


def column(tasks, at):
    return f"[{', '.join(task[at] for task in tasks)}]"


@pytest.mark.parametrize("by_time", [True, False])
@few
@given(TASKS, AMOUNTS, ENCODINGS)
def test_cumulative_and_no_overlap(by_time, tasks, capacity, encodings):
    starts, durations, needs = (column(tasks, at) for at in range(3))
    alone = [(start, duration, "1") for start, duration, _ in tasks]

    def fits(tasks, capacity):
        return lambda row: all(
            load(tasks, row, time) <= load([("0", "1", capacity)], row, 0) for time in range(-3, 13)
        )

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scheduling, "MOST_SEQUENCED" if by_time else "MOST_TIMETABLE_CLAUSES", -1)
        constraint = f"cumulative({starts}, {durations}, {needs}, {capacity})"
        check(3, [-1, 1, 3], constraint, fits(tasks, capacity), encodings)
        check(3, [0, 1, 2], f"no_overlap({starts}, {durations})", fits(alone, "1"), encodings)


@pytest.mark.parametrize("rule", ["no_overlap(s, d)", "cumulative(s, d, [2, 3, 2, 3], 4)"])
def test_a_long_horizon_is_cheap(rule):
    model = tollens.parse(f"var s[1..4]: 0..10**9\nlet d = [k * 10**8 for k in 1..4]\n{rule}")
    assert model.to_cnf().clauses < 30_000
    starts = model.solve()["s"]
    assert abs(starts[1] - starts[3]) >= 2 * 10**8


def test_tasks_go_together_by_their_indices():
    text = 'param d\nvar s[["a", "b"]]: 0..2\nno_overlap(s, d)\ns["a"] = 0'
    assert tollens.parse(text, d={"b": 1, "a": 2}).solve(unique=True).solutions == [{"s": {"a": 0, "b": 2}}]


def test_increasing():
    check(4, range(3), "increasing(x)", lambda x: all(a <= b for a, b in pairwise(x)))
    check(4, range(2), "increasing([x[1..2], x[3..4], [1, 0]])", lambda x: x[:2] <= x[2:] <= (1, 0))
    check(2, range(3), "increasing(2 // v for v in x)", lambda x: all(x) and x[0] >= x[1])


@pytest.mark.parametrize("integers", CHOICES["integers"])
def test_inverse_and_subcircuit(integers):
    def undo(x):
        return {(1, x[0]), (2, x[1])} == {(x[2], 1), (x[3], 2)}

    def one_cycle(x):
        moving = {at for at, to in enumerate(x, 1) if to != at}
        seen, at = set(), min(moving, default=None)
        while at in moving - seen:
            seen.add(at)
            at = x[at - 1]
        return seen == moving and at == min(moving, default=None)

    check(4, range(3), "inverse(x[1..2], x[3..4])", undo, {"integers": integers})
    check(4, range(1, 5), "subcircuit(x)", one_cycle, {"integers": integers})
    check(3, range(4), "subcircuit(x)", one_cycle, {"integers": integers})


def test_maps_between_symbols_and_numbers():
    text = "enum Who = ann, bo, cy\nvar seat[Who]: 0..2\nvar sits[0..2]: Who\nvar gives[Who]: Who\n"
    assert tollens.parse(text + "inverse(seat, sits)\nsubcircuit(gives)").count() == 6 * 6
    assert tollens.parse("var next[1..6]: 1..6\nsubcircuit(next)").count() == 1 + 15 + 40 + 90 + 144 + 120


def size_at(grid, place):
    region = {place}
    for _ in grid:
        pairs = combinations(grid, 2)
        touching = [{a, b} for a, b in pairs if abs(a - b) == 1 and grid[a] == grid[b]]
        region = region.union(*[pair for pair in touching if pair & region])
    return len(region)


@few
@given(st.integers(0, 5), st.sampled_from(["==", "<=", ">"]), st.integers(1, 6), ENCODINGS)
def test_region_size(at, relation, size, encodings):
    places = [complex(r, c) for r in range(2) for c in range(3)]
    check(
        6,
        range(2),
        f"region_size([x[1..3], x[4..6]])[{at // 3 + 1}, {at % 3 + 1}] {relation} {size}",
        lambda x: eval(f"{size_at(dict(zip(places, x, strict=True)), places[at])} {relation} {size}"),
        encodings,
    )


def test_every_region_of_a_larger_grid():
    """Each solution that is listed has been judged, and `twin` makes the judge look at every size."""
    text = "var g[0..2, 0..3]: bool\nvar twin[0..2, 0..3]: 1..12\ntwin = region_size(g)\nnot g[0, 0]"
    assert len(list(tollens.parse(text).solutions())) == 2**11
    assert tollens.parse("var x: 1..region_size([[1, 1], [2, 1]])[1, 1]").count() == 3


def test_regions_are_counted_only_as_far_as_they_are_compared():
    text = "var g[1..8, 1..8]: bool\nvar size[1..8, 1..8]: 1..{}\nregion_size(g) = size"
    small, large = (tollens.parse(text.format(most)).to_cnf().clauses for most in (4, 16))
    assert 3 * small < large


def repeats(pattern):
    counts = st.sampled_from(["*", "+", "?", "{2}", "{0}", "{1,2}", "{2,}", "{,3}", "{3,9}", "{7}"])
    return st.builds("({}){}".format, pattern, counts)


PATTERNS = st.recursive(
    st.sampled_from(["0", "1", "2", ".", "", "[0 1]", "[^1]", ".*", "0*", "1+"]),
    lambda inner: (
        repeats(inner) | st.builds("{} {}".format, inner, inner) | st.builds("({} | {})".format, inner, inner)
    ),
    max_leaves=6,
)


def spells(pattern):
    return lambda row: bool(re.fullmatch(pattern.replace(" ", ""), "".join(map(str, row))))


@few
@given(PATTERNS, st.integers(1, 4), st.sampled_from([[0, 1, 2], ["0", "1", "x"]]))
def test_matches(pattern, size, domain):
    check(size, domain, f'matches(x, "{pattern}")', spells(pattern))


@given(PATTERNS, st.data())
def test_matches_propagates_fully(pattern, data):
    circuit = Circuit()
    inputs = circuit.inputs(5)
    line = [[Letter(bit, {"1"}), Letter(-bit, {"0"})] for bit in inputs]
    circuit.require([Automaton(parse_pattern(pattern), 5, lambda gates: None).accepts(circuit, line)], 0)
    encoder = Encoder(circuit, False, 10**6)
    variables = encoder.numbered(inputs)
    encoder.catch_up()
    assumed = [v * sign for v in variables if (sign := data.draw(st.sampled_from([0, 0, 1, -1])))]
    check_propagation(clauses_of(encoder), variables, assumed, lambda row: spells(pattern)(map(int, row)))


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ('var x[1..3]: bool\nmatches(x, "true+ false*")', 3),
        ('var x[1..2]: -1..1\nmatches(x, "-1 [-1 01]")', 2),
        ('var x[1..2]: ["#", ".", "day off"]\nmatches(x, "# (\'.\' | \'day off\')")', 2),
        ('var x[1..2]: bits(2)\nmatches(x, "3 .")', 4),
        ('var x[1..3]: 0..10**12\nmatches(x, "(5 | 1000000){999999999999}  | 7{,999999999999}")', 1),
        ('matches([], "a*") and not matches([], "a") and matches(["a", "b"], "a b")', 1),
    ],
)
def test_what_a_pattern_may_hold(text, count):
    assert len(list(tollens.parse(text).solutions())) == count


@pytest.mark.parametrize(
    "rule",
    [
        "increasing(x)",
        "inverse(x, x)",
        "subcircuit(x)",
        'matches(x, "1* 3+ .")',
        "no_overlap(x, [1, x[1], 1])",
        "cumulative(x, [1, 2, 2], [1, 1, x[2]], 2)",
        "region_size([x])[1, 2] = 2",
    ],
)
def test_in_a_state_machine(rule):
    allowed = [each["x"] for each in tollens.parse(f"var x[1..3]: 1..3\n{rule}").solutions()]
    for step in f"({rule})'", re.sub(r"\bx\b", "x'", rule):
        text = f"state x[1..3]: 1..3\ninit x = {allowed[0]}\nstep {step}\n"
        claims = tollens.parse(text + f"invariant x in {allowed}\nreach x = {allowed[-1]}").verify().claims
        assert [claim.status for claim in claims] == ["proved", "reached"]


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("increasing(3)", "expected a list"),
        ("no_overlap([v for v in x where v > 1], x)", "needs a fixed length"),
        ("no_overlap(x, [v for v in x where v > 1])", "needs a fixed length"),
        ("no_overlap(x, 2)", "the durations are a list, not the number 2"),
        ("no_overlap(x, [1, 2])", "the starts and the durations differ in number: 3 and 2"),
        ("cumulative(x, x, x, [2])", "the capacity is one number"),
        ('cumulative(x, x, ["a", "b", "c"], 2)', "expected a number"),
        ('inverse(x, ["a", "b", "c"])', "does not mix"),
        ("region_size(x) = x", "needs rows and columns"),
        ("matches(x, 3)", "the pattern is a constant text"),
        ('matches(x, "one")', "the values are no symbols"),
        ('matches(x, "(1 2")', "at the end of the pattern, a ')' is missing"),
        ('matches(x, "1 2)")', "at character 4 of the pattern, this ')' closes no bracket"),
        ('matches(x, "1**")', "nothing to repeat"),
        ('matches(x, "1{3,2}")', "run backwards"),
        ('matches(x, "1{a}")', "expected a number of repeats"),
        ('matches(x, "[1 *]")', "expected a value"),
        ('matches(x, "\'1")', "never closed"),
        (f'matches(x, "{"(" * 999}")', "deep"),
        ("no_overlap([x[1] * 10**6 + i for i in 1..9000], 1..9000)", "gates"),
        ('matches([x[1] for i in 1..3000], "((.?){999} 1?){999}")', "gates"),
    ],
)
def test_errors(rule, message):
    with pytest.raises(tollens.TollensError, match=re.escape(message)) as caught:
        tollens.parse(f"var x[1..3]: 1..3\n{rule}").solve()
    assert caught.value.span.line == 2


def test_warnings():
    [typo] = tollens.parse('var x[1..2]: ["on", "off"]\nmatches(x, "on of?")').solve().warnings
    [sizes] = tollens.parse("var f[1..2], g[1..3]: 1..3\ninverse(f, g)").solve().warnings
    assert '"of"' in typo.message and "never the inverse" in sizes.message
