"""Each encoder against whole truth tables, in both polarities, on repeated, constant and negated literals."""

from itertools import groupby, permutations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from truth import check_function, check_propagation, clauses_of

from tollens.circuit.gates import TRUE, Circuit
from tollens.circuit.tseitin import Encoder
from tollens.compile.encoders import binary, graphs
from tollens.compile.encoders.counting import Counter
from tollens.compile.encoders.diagram import Diagram, Ladder
from tollens.compile.encoders.runs import runs
from tollens.compile.encodings import CHOICES, Encodings

INPUTS = 5
wire = st.tuples(st.integers(0, INPUTS), st.sampled_from([1, -1]))  # place 0 is the constant
few = settings(max_examples=settings.default.max_examples // 2)


class Bench:
    def __init__(self, count=INPUTS):
        self.circuit = Circuit()
        self.inputs = self.circuit.inputs(count)

    def literals(self, wires):
        return [sign * [TRUE, *self.inputs][place] for place, sign in wires]

    def check(self, literal, expected):
        check_function(self.circuit, self.inputs, literal, expected)

    def check_propagation(self, literal, data, accepts):
        self.circuit.require([literal], 0)
        encoder = Encoder(self.circuit, False, 10**6)
        variables = encoder.numbered(self.inputs)
        encoder.catch_up()
        assumed = [v * sign for v in variables if (sign := data.draw(st.sampled_from([0, 0, 1, -1])))]
        check_propagation(clauses_of(encoder), variables, assumed, accepts)


def values(wires, row):
    return [[True, *row][place] == (sign > 0) for place, sign in wires]


def number(bits):
    return sum(bit << place for place, bit in enumerate(bits))


@pytest.mark.parametrize("at_most_one", CHOICES["at_most_one"])
@few
@given(st.lists(wire, max_size=9))
def test_at_most_one(at_most_one, wires):
    bench = Bench()
    counter = Counter(bench.circuit, bench.literals(wires), Encodings(at_most_one=at_most_one))
    bench.check(counter.at_least(2), lambda row: sum(values(wires, row)) >= 2)


@pytest.mark.parametrize("cardinality", CHOICES["cardinality"])
@few
@given(st.lists(wire, max_size=11), st.integers(-1, 12))
def test_cardinality(cardinality, wires, least):
    bench = Bench()
    counter = Counter(bench.circuit, bench.literals(wires), Encodings(cardinality=cardinality))
    bench.check(counter.at_least(least), lambda row: sum(values(wires, row)) >= least)


@pytest.mark.parametrize("method", ["pairwise", "sequential", "product", "totalizer", "sorter"])
@few
@given(st.integers(3, 8), st.integers(1, 7), st.data())
def test_counting_propagates_completely(method, count, most, data):
    bench, kind = Bench(count), "at_most_one" if method in CHOICES["at_most_one"] else "cardinality"
    most = 1 if kind == "at_most_one" else most
    too_many = Counter(bench.circuit, bench.inputs, Encodings(**{kind: method})).at_least(most + 1)
    bench.check_propagation(-too_many, data, lambda row: sum(row) <= most)


def diagram(bench, weights, literals):
    terms = [
        Ladder(range(2), [TRUE, literal, -TRUE]).scaled(w)
        for w, literal in zip(weights, literals, strict=True)
    ]
    return Diagram(bench.circuit, terms)


weights = st.integers(-9, 9).filter(bool)


@given(st.lists(st.tuples(weights, wire), min_size=2, max_size=7), st.integers(-20, 20))
def test_diagram(terms, bound):
    bench, (factors, wires) = Bench(), zip(*terms, strict=True)
    literal = diagram(bench, factors, bench.literals(wires)).at_least(bound)
    bench.check(
        literal, lambda row: sum(w * v for w, v in zip(factors, values(wires, row), strict=True)) >= bound
    )


@given(st.lists(weights, min_size=2, max_size=6), st.integers(-9, 15), st.sampled_from([1, -1]), st.data())
def test_a_diagram_propagates_completely(factors, bound, sign, data):
    bench = Bench(len(factors))
    literal = sign * diagram(bench, factors, bench.inputs).at_least(bound)

    def accepts(row):
        return (sum(w * v for w, v in zip(factors, row, strict=True)) >= bound) == (sign > 0)

    bench.check_propagation(literal, data, accepts)


@given(st.lists(st.tuples(st.integers(-300, 300), wire), max_size=7), st.integers(-99, 99), st.integers(0, 8))
def test_adders(terms, start, place):
    bench, factors, wires = Bench(), [term[0] for term in terms], [term[1] for term in terms]
    total = binary.add_up(bench.circuit, zip(factors, bench.literals(wires), strict=True), start, 9)

    def expected(row):
        return bool(start + sum(w * v for w, v in zip(factors, values(wires, row), strict=True)) >> place & 1)

    bench.check(total[place], expected)


def test_a_run_of_ones_is_a_cheap_factor():
    def gates(factor):
        bench = Bench(16)
        binary.add_up(bench.circuit, binary.weighted(bench.inputs, factor), 0, 32)
        return len(bench.circuit) - 17

    assert gates(1024) == 0
    assert gates(65535) <= 2 * 32


@given(st.lists(wire, min_size=1, max_size=4), st.lists(wire, min_size=1, max_size=4), st.data())
def test_binary_operations(left, right, data):
    bench, width = Bench(), len(left)
    circuit, a, b = bench.circuit, bench.literals(left), bench.literals(right)
    nonzero = circuit.any_of(b)
    quotient, remainder = (
        [circuit.both(nonzero, bit) for bit in bits] for bits in binary.divide(circuit, a, b)
    )
    operations = [
        ([binary.equal(circuit, a, b)], lambda x, y: x == y),
        ([binary.at_least(circuit, a, b)], lambda x, y: x >= y),
        (binary.add_up(circuit, binary.partial_products(circuit, a, b, 6), 0, 6), lambda x, y: x * y),
        (quotient, lambda x, y: y and x // y),
        (remainder, lambda x, y: y and x % y),
        (binary.shift_down(circuit, a, b, -TRUE), lambda x, y: x >> y),
        (binary.rotate_down(circuit, a, b), lambda x, y: (x << width | x) >> y % width),
    ]
    bits, meaning = operations[data.draw(st.integers(0, len(operations) - 1))]
    place = data.draw(st.integers(0, len(bits) - 1))
    bench.check(
        bits[place],
        lambda row: bool(meaning(number(values(left, row)), number(values(right, row))) >> place & 1),
    )


def run_lengths(cells):
    return [len(list(run)) for filled, run in groupby(cells) if filled]


lengths = st.lists(st.integers(1, 3), max_size=3)


@given(st.lists(wire, max_size=8), lengths)
def test_runs(wires, wanted):
    bench = Bench()
    bench.check(
        runs(bench.circuit, bench.literals(wires), wanted),
        lambda row: run_lengths(values(wires, row)) == wanted,
    )


@given(st.integers(1, 9), lengths, st.data())
def test_runs_propagates_completely(count, wanted, data):
    bench = Bench(count)
    bench.check_propagation(
        runs(bench.circuit, bench.inputs, wanted), data, lambda row: run_lengths(row) == wanted
    )


vertices = st.integers(0, 5)


@given(st.lists(wire, min_size=6, max_size=6), st.lists(st.tuples(vertices, vertices, wire), max_size=10))
def test_is_connected(nodes, edges):
    bench = Bench()
    links = [(u, v, *bench.literals([on])) for u, v, on in edges]

    def expected(row):
        part = {vertex: vertex for vertex, present in enumerate(values(nodes, row)) if present}
        for u, v, on in edges:
            if u in part and v in part and values([on], row)[0]:
                part = {vertex: part[u] if name == part[v] else name for vertex, name in part.items()}
        return len(set(part.values())) <= 1

    bench.check(graphs.is_connected(bench.circuit, bench.literals(nodes), links), expected)


@pytest.mark.parametrize("count", range(1, 7))
def test_no_short_cycle_on_every_permutation(count):
    for successor in permutations(range(count)):
        arcs = [(u, v, TRUE if successor[u] == v else -TRUE) for u, v in product(range(count), repeat=2)]
        length, vertex = 1, successor[0]
        while vertex:
            length, vertex = length + 1, successor[vertex]
        assert (graphs.no_short_cycle(Circuit(), count, arcs) == TRUE) == (length == count)
