from itertools import product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tollens.circuit.copying import Copier
from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.engine.cones.solver import ConeSolver
from tollens.engine.cones.wiring import Wiring


@given(st.integers(0, 2**32).map(Random))
def test_answers_agree_with_the_truth_table_and_partial_solutions_force_them(random):
    circuit = Circuit()
    leaves = circuit.inputs(7)
    nodes = [TRUE, *leaves]

    def some(count):
        return [random.choice(nodes) * random.choice([1, -1]) for _ in range(count)]

    for _ in range(50):
        make = random.choice([circuit.majority, circuit.choice, circuit.parity, None])
        nodes.append(make(*some(3)) if make else circuit.all_of(some(random.randint(2, 4))))
    literals = [*nodes, *(-node for node in nodes)]
    rows = []
    for values in product([TRUE, FALSE], repeat=len(leaves)):
        images = Copier(circuit, Circuit(), dict(zip(leaves, values, strict=True)).get).each(literals)
        rows.append({literal for literal, image in zip(literals, images, strict=True) if image == TRUE})
    wiring = Wiring(circuit, leaves, nodes)
    solver, required = ConeSolver(wiring, lambda: None), set()
    for _ in range(60):
        if random.random() < 0.04:
            required.add(literal := some(1)[0])
            solver.require(wiring.lit(literal), 0)
        wanted = required.union(assumed := some(random.randrange(5)))
        answer = solver.can_hold(assumed, 10**6)
        assert answer == any(wanted <= row for row in rows)
        if answer:
            chosen = set(solver.solution())
            assert all(wanted <= row for row in rows if chosen <= row)


def pigeons(holes, poll):
    circuit = Circuit()
    seats = [circuit.inputs(holes) for _ in range(holes + 1)]
    rules = [circuit.any_of(row) for row in seats]
    rules += [-circuit.both(a, b) for hole in zip(*seats, strict=True) for a in hole for b in hole if a < b]
    return ConeSolver(Wiring(circuit, [seat for row in seats for seat in row], rules), poll), rules


def test_a_hard_question_can_be_given_up_and_asked_again():
    solver, rules = pigeons(7, lambda: None)
    assert solver.can_hold(rules, 10) is None
    assert solver.can_hold(rules, 10**7) is False
    assert solver.can_hold(rules[1:], 10**7) is True


def test_the_poll_can_end_a_search():
    def poll():
        raise TimeoutError

    solver, rules = pigeons(14, poll)
    with pytest.raises(TimeoutError):
        solver.can_hold(rules, 10**12)
