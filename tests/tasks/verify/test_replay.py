"""The checks behind an answer must be able to fail."""

import pytest

from tollens.base.errors import InternalError, Source
from tollens.base.limits import Limits
from tollens.check.machine import MachineEvaluator
from tollens.circuit.gates import Circuit
from tollens.circuit.system import System
from tollens.solving.search import Search, Settings
from tollens.syntax.parser import parse
from tollens.tasks.verify.methods.confirming import confirm_proof
from tollens.tasks.verify.methods.findings import Proof

MACHINE = """\
state n: 0..5
var k: 1..2
init n = 0
step forall x in [n]: x' = x + k
n != 4
forall x in [[1], [1], [1], [1]][n + 1]: x > 0
"""


@pytest.mark.parametrize(
    ("states", "line"),
    [
        ([(0, 1), (1, 1), (2, 1)], None),
        ([(1, 1)], 3),
        ([(0, 1), (2, 1)], 4),
        ([(0, 2), (2, 2), (4, 2)], 5),
        ([(0, 1), (1, 2)], 2),
        ([(0, 1), (5, 1)], 6),
        ([(0, 1), (6, 1)], 1),
    ],
)
def test_the_evaluator_names_the_line_that_a_trace_breaks(states, line):
    evaluator = MachineEvaluator(parse(Source("m.tol", MACHINE), Limits()).statements, {})
    violation = next(evaluator.violations([{"n": [n], "k": [k]} for n, k in states]), None)
    assert (violation and violation.span.line) == line


def test_a_fresh_engine_rejects_each_kind_of_false_proof():
    circuit = Circuit()
    a, b, c = circuit.inputs(3)
    system = System(circuit, {a: a, b: a, c: b}, [], dict.fromkeys([a, b, c], False))

    def confirm(proof, system=system):
        confirm_proof(system, c, proof, Search(Settings()), "proof", "c")

    confirm(Proof([[-a], [-b], [-c]]))
    confirm(Proof([], k=3))
    for proof in Proof([[-c]]), Proof([[-a]]), Proof([[a], [-a]]), Proof([], k=2), Proof([[-b]], k=1):
        with pytest.raises(InternalError):
            confirm(proof)
    with pytest.raises(InternalError):
        confirm(Proof([], k=3), system._replace(resets={a: True}))
