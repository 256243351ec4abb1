"""A target that is an "or" of parts with small cones, such as the bits of a word, is kept out part by part.

PDR on the whole would carry every part's lemmas through every frame. Here each part has a small system of its
own, and starts with what the parts before it have shown about the latches that they share.
"""

from collections.abc import Sequence

from tollens.circuit.system import System, case_split
from tollens.solving.search import Search
from tollens.tasks.verify.methods.findings import AnyPath, Findings, Method, Proof
from tollens.tasks.verify.methods.pdr import Pdr
from tollens.tasks.verify.methods.queries import TICKS_A_GATE

SAMPLES = 4  # of the parts, whose cones must each have at most half of the latches


def prove_by_parts(system: System, target: int, search: Search, findings: Findings) -> Method:
    shared, ways = case_split(system.circuit, target)
    parts = [system.circuit.all_of([*shared, way]) for way in ways]
    for part in parts[:: 1 + len(parts) // SAMPLES]:
        if len(parts) < 2 or 2 * len(system.cone(part).latches) > len(system.latches):
            return
    proved: list[Sequence[int]] = []
    for part in parts:
        cone = system.cone(part)
        known = [clause for clause in proved if all(abs(literal) in cone.latches for literal in clause)]
        yield TICKS_A_GATE * len(proved) + len(system.circuit)
        yield from Pdr(cone, [part], search, known).run(part, found := AnyPath())
        if found.proof is None:
            assert found.path is not None
            findings.offer(found.path)
            return
        proved += found.proof.clauses
    findings.proof = Proof([*findings.lemmas, *proved])
