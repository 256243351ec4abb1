"""One DRAT proof for a whole sweep, checked against the clauses of the circuit as it was before any merge.

Each merge is proved again, as two implications. A fresh engine refutes an implication's negation, and its
lemmas, each weakened by the implication, then follow from the circuit. The sweeper is not trusted.
"""

import io
import os
from collections.abc import Iterable
from contextlib import nullcontext
from tempfile import TemporaryDirectory
from typing import BinaryIO

from tollens.base.errors import InternalError
from tollens.base.files import replacing
from tollens.check.proof import check_proof
from tollens.circuit.gates import TRUE
from tollens.circuit.merges import Cones, Merges
from tollens.cnf.formula import Cnf
from tollens.engine.engine import Engine, ProofOutput
from tollens.solving.search import Search

FIRST_WINDOW = 16  # nodes; most merges follow from the gates nearby
WINDOW_CONFLICTS = 2000
NO_NEW_VARIABLES = {"factor": 0}  # their definitions would not survive being weakened


def certify_sweep(search: Search, merges: Merges, goal: int, name: str, statement: str) -> None:
    circuit = merges.circuit
    literals = Cones(Merges(circuit)).below([goal, TRUE])
    literals.extend([goal, 0])
    cnf = Cnf(literals, len(circuit), literals.count(0))
    kept = search.settings.proof_folder
    with nullcontext(kept) if kept else TemporaryDirectory(prefix="tollens-") as folder:
        path = os.path.join(folder, f"{name}.drat")
        with replacing(path) as file:
            _Writer(search, Merges(circuit), file).write(merges.history, goal)
            if kept:  # before the proof takes its place, so that no stop leaves it without its formula
                cnf.write(os.path.join(folder, f"{name}.cnf"))
        verdict = search.deeply(lambda: check_proof(cnf, path, lrat=False))
    if not verdict.accepted:
        raise InternalError(f"the checker rejects the proof of equivalence: {verdict.reason}")
    search.result.certified.append(
        f"{statement} (DRAT proof of {verdict.steps:,} steps, from {cnf.clauses:,} clauses)"
    )


class _Writer:
    def __init__(self, search: Search, merges: Merges, file: BinaryIO) -> None:
        self.search = search
        self.merges = merges  # those proved so far
        self.cones = Cones(merges)
        self.file = file

    def write(self, history: Iterable[tuple[int, int]], goal: int) -> None:
        for node, target in history:
            window = self._derive([-node, target], FIRST_WINDOW)
            self._derive([node, -target], window)
            self.merges.merge(node, target)
        self._derive([-self.merges.find(goal)], len(self.merges.circuit))
        self.file.write(b"0\n")

    def _derive(self, clause: list[int], window: int) -> int:
        """Add a clause to the proof. The result is the number of nodes that it took."""
        while (lemmas := self._refutation(clause, window)) is None:
            window *= 4
        # Propagation follows a merge by itself, except where two literals of a clause have become one.
        for collapsed in self.cones.collapsed:
            self.file.write(b"%b0\n" % b"".join([b"%d " % literal for literal in collapsed]))
        weakening = [b"%d" % literal for literal in clause]
        live: dict[frozenset[bytes], list[bytes]] = {}  # the copies of each lemma
        for line in lemmas.splitlines():
            words = dict.fromkeys(weakening + line.removeprefix(b"d ").split())
            copies = live.setdefault(frozenset(words), [])
            if not line.startswith(b"d"):
                copies.append(b" ".join(words) + b"\n")
                self.file.write(copies[-1])
            elif copies:  # otherwise it is one of the circuit's clauses, which other merges need
                self.file.write(b"d " + copies.pop())
        self.file.write(b" ".join([*weakening, b"0\n"]))
        self.file.writelines([b"d " + line for copies in live.values() for line in copies])
        return window

    def _refutation(self, clause: list[int], window: int) -> bytes | None:
        """The lemmas that refute a clause's negation, or None if that takes more than `window` nodes."""
        self.cones.forget()
        literals = self.cones.below([*clause, TRUE], window)
        literals.extend([item for literal in clause for item in (-literal, 0)])
        settings, lemmas = self.search.settings, io.BytesIO()
        proof = ProofOutput(lemmas, "drat", literals.count(0), len(self.merges.circuit))
        engine = Engine(settings.seed, {**(settings.options or {}), **NO_NEW_VARIABLES}, proof)
        engine.add_clauses(literals)
        answer = self.search.solve(engine, conflicts=WINDOW_CONFLICTS if self.cones.cut_short else None)
        if answer and not self.cones.cut_short:
            raise InternalError("sweeping merged two gates that differ")
        return lemmas.getvalue() if answer is False else None
