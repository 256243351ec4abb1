"""Brute force over gates and clauses, for the tests of encoders."""

from itertools import product

from pysat.solvers import Solver

from tollens.circuit.tseitin import Encoder
from tollens.cnf.formula import Cnf


def clauses_of(encoder):
    return list(Cnf(encoder.output, encoder.variables, encoder.clauses))


def rows(count):
    return product([False, True], repeat=count)


def signed(variables, row):
    return [variable if value else -variable for variable, value in zip(variables, row, strict=True)]


def check_function(circuit, inputs, literal, expected):
    """In both polarities and both Tseitin forms, the literal is `expected(row)` on every row."""
    for full, sign in product([False, True], [1, -1]):
        encoder = Encoder(circuit, full, 10**7)
        variables = encoder.numbered(inputs)
        [assumption] = encoder.implying([sign * literal])
        with Solver(bootstrap_with=clauses_of(encoder)) as solver:
            for row in rows(len(inputs)):
                assert solver.solve([*signed(variables, row), assumption]) == (expected(row) == (sign > 0)), (
                    row
                )
            if full:  # every helper is a function of the inputs
                solver.add_clause([encoder.variables, -encoder.variables])
                assert sum(1 for _ in solver.enum_models()) == 2 ** len(inputs)


def unit_closure(clauses, literals):
    """What unit propagation makes true, or None on a conflict."""
    true = set(literals)
    while True:
        before = len(true)
        for clause in clauses:
            if true.isdisjoint(clause):
                left = [literal for literal in clause if -literal not in true]
                if not left:
                    return None
                if len(left) == 1:
                    true.add(left[0])
        if len(true) == before:
            return true


def check_propagation(clauses, variables, assumed, accepts):
    """Unit propagation finds every input that the assumed literals force among the accepted rows."""
    left = [set(signed(variables, row)) for row in rows(len(variables)) if accepts(row)]
    left = [row for row in left if row >= set(assumed)]
    found = unit_closure(clauses, assumed)
    assert (found is None) == (not left)
    assert not left or found >= set.intersection(*left)
