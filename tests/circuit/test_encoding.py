import pytest
from hypothesis import given
from hypothesis import strategies as st
from pysat.solvers import Solver
from truth import check_function, clauses_of, rows, signed

import tollens
from tollens.circuit.distribute import Distributor
from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.circuit.tseitin import Encoder

INPUTS = 4
GATES = {
    "all_of": (lambda c, *xs: c.all_of(xs), lambda *xs: all(xs)),
    "any_of": (lambda c, *xs: c.any_of(xs), lambda *xs: any(xs)),
    "xor": (lambda c, a, b, _: c.xor(a, b), lambda a, b, _: a != b),
    "parity": (Circuit.parity, lambda *xs: sum(xs) % 2 == 1),
    "majority": (Circuit.majority, lambda *xs: sum(xs) > 1),
    "choice": (Circuit.choice, lambda c, a, b: a if c else b),
    "later": (lambda c, a, b, _: c.later(lambda: c.both(a, b)), lambda a, b, _: a and b),
    "clausal": (
        lambda c, a, b, d: c.clausal(lambda holds: [a, 0, b, d, 0] if holds else [-a, -b, 0, -a, -d, 0]),
        lambda a, b, d: a and (b or d),
    ),
}
wires = st.tuples(st.integers(0, 99), st.booleans())
netlists = st.lists(st.tuples(st.sampled_from(list(GATES)), st.tuples(wires, wires, wires)), max_size=10)


def wire_up(netlist):
    """A circuit, its inputs, and each literal with its truth table."""
    circuit = Circuit()
    inputs = circuit.inputs(INPUTS)
    made = [(TRUE, dict.fromkeys(rows(INPUTS), True))]
    made += [(literal, {row: row[at] for row in rows(INPUTS)}) for at, literal in enumerate(inputs)]
    for name, operands in netlist:
        picked = [pick(made, wire) for wire in operands]
        gate, meaning = GATES[name]
        table = {row: meaning(*[table[row] for _, table in picked]) for row in rows(INPUTS)}
        made.append((gate(circuit, *[literal for literal, _ in picked]), table))
    return circuit, inputs, made


def pick(made, wire):
    literal, table = made[~(wire[0] % len(made))]
    return (-literal, {row: not value for row, value in table.items()}) if wire[1] else (literal, table)


@given(netlists)
def test_a_gate_means_its_truth_table(netlist):
    circuit, inputs, made = wire_up(netlist)
    check_function(circuit, inputs, made[-1][0], made[-1][1].get)


@given(
    netlists,
    st.lists(st.lists(wires, max_size=3), max_size=4),
    st.sampled_from(["full", "polarity", "distribute"]),
)
def test_requirements_added_one_by_one_keep_their_solutions(netlist, required, encoding):
    circuit, inputs, made = wire_up(netlist)
    encoder = Encoder(circuit, encoding == "full", 10**6)
    variables, solutions = encoder.numbered(inputs), set(rows(INPUTS))
    for clause in required:
        picked = [pick(made, wire) for wire in clause]
        circuit.require([literal for literal, _ in picked], 0)
        encoder.catch_up(Distributor(circuit, 10**6) if encoding == "distribute" else None)
        solutions = {row for row in solutions if any(table[row] for _, table in picked)}
    with Solver() as solver:
        for clause in [*clauses_of(encoder), [encoder.variables, -encoder.variables]]:
            solver.add_clause(clause)
        assert {row for row in rows(INPUTS) if solver.solve(signed(variables, row))} == solutions
        if encoding != "polarity":
            assert sum(1 for _ in solver.enum_models()) == len(solutions)
    assert encoding != "distribute" or encoder.variables == INPUTS


def test_equal_structure_is_one_gate_and_constants_fold():
    circuit = Circuit()
    a, b, c = circuit.inputs(3)
    assert circuit.all_of([a, b, c]) == circuit.all_of([c, a, TRUE, b, a]) == -circuit.any_of([-a, -b, -c])
    assert circuit.xor(-a, b) == -circuit.xor(b, a) == circuit.choice(a, b, -b)
    assert circuit.majority(a, b, c) == -circuit.majority(-c, -a, -b)
    assert (circuit.both(a, -a), circuit.either(a, TRUE), circuit.xor(a, FALSE)) == (FALSE, TRUE, a)


@pytest.mark.parametrize("encoding", ["tseitin", "polarity", "distribute"])
@pytest.mark.parametrize(
    ("formula", "clauses"),
    [
        ("a | !b | c", [[1, -2, 3]]),
        ("a -> (b -> (c | d))", [[-1, -2, 3, 4]]),
        ("not (a and b and not c)", [[-1, -2, 3]]),
        ("not (a or (b and c))", [[-1], [-2, -3]]),
        ("(a & b) -> c; (a & b) -> d", [[-1, -2, 3], [-1, -2, 4]]),
        ("a <-> b", [[-1, 2], [1, -2]]),
        ("count(a, b, c) >= 1", [[1, 2, 3]]),
        ("count(a, b, c) <= 1", [[-1, -2], [-1, -3], [-2, -3]]),
    ],
)
def test_what_is_already_a_clause_gets_no_variable(formula, clauses, encoding):
    cnf = tollens.parse(formula).to_cnf(encoding)
    assert sorted(map(sorted, cnf)) == sorted(map(sorted, clauses))
    assert cnf.variables == len(cnf.names)


def test_polarity_writes_one_direction():
    model = tollens.parse("(a & b) | (c & d)")
    assert (len(model.to_cnf("polarity")), len(model.to_cnf("tseitin"))) == (5, 7)


def test_distribution_refuses_to_explode_and_names_the_line():
    model = tollens.parse(
        "var a[1..30], b[1..30]: bool\ntrue\nexists i in 1..30: a[i] and b[i]",
        tollens.Limits(distribution=5000),
    )
    with pytest.raises(tollens.TollensError, match=r"(?s)5,000 literals.*tseitin") as caught:
        model.to_cnf("distribute")
    assert caught.value.line == 3
