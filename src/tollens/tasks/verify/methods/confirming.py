"""Each "no path" is put to a fresh engine as one formula and, on request, to the proof checker."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from tollens.base.errors import InternalError
from tollens.circuit.copying import Copier
from tollens.circuit.gates import FALSE, Circuit
from tollens.circuit.phases import Orbit
from tollens.circuit.system import System, case_split
from tollens.circuit.tseitin import Encoder
from tollens.cnf.formula import Cnf
from tollens.solving.search import Search
from tollens.tasks.verify.methods.findings import Proof
from tollens.tasks.verify.methods.queries import NO_LIMIT
from tollens.tasks.verify.methods.stabilising import Fact
from tollens.tasks.verify.methods.unrolling import Unrolling


def confirm_proof(system: System, target: int, proof: Proof, search: Search, name: str, subject: str) -> None:
    for check in proof.premises:
        check(search, f"{name}-folded", subject)
    system, target = proof.about or (system, target)
    if proof.k is None:
        circuit, flaws = _flaws_of_invariant(system, target, proof.clauses)
        _refute(circuit, flaws, search, name, f"an inductive invariant settles {subject}")
        return
    if proof.clauses:
        circuit, flaws = _flaws_of_invariant(system, FALSE, proof.clauses)
        _refute(circuit, flaws, search, f"{name}-lemmas", f"the lemmas for {subject} are inductive")
        lemmas = [system.circuit.any_of(clause) for clause in proof.clauses]
        system = system._replace(domain=system.circuit.all_of([system.domain, *lemmas]))
    confirm_clear(system, target, proof.k, search, f"{name}-base", subject)
    unrolling = Unrolling(system, target, from_start=False)
    *before, last = [unrolling.extend() for _ in range(proof.k + 1)]
    path = [literal for moment in before for literal in (moment.arrival, -moment.target)]
    flaw = unrolling.circuit.all_of([*path, last.arrival, last.target])
    _refute(unrolling.circuit, [flaw], search, name, f"the step of a {proof.k}-induction holds for {subject}")


def confirm_clear(system: System, target: int, states: int, search: Search, name: str, subject: str) -> None:
    if states:
        unrolling = Unrolling(system, target)
        statement = f"{subject} has no trace of length {states - 1} or less"
        _refute(unrolling.circuit, [unrolling.hit_within(states)], search, name, statement)


def confirm_facts(system: System, facts: Sequence[Fact], search: Search, name: str, subject: str) -> None:
    circuit, flaws = system.circuit, []
    known = circuit.all_of([system.step, system.constraint, system.domain])
    for holds, impossible in facts:
        flaws.append(circuit.both(known, impossible))
        known = circuit.both(known, holds)
    if flaws:
        statement = f"the latches that are taken to come to rest for {subject} do so"
        _refute(circuit, flaws, search, f"{name}-rest", statement)


def confirm_orbit(system: System, orbit: Orbit, search: Search, name: str, subject: str) -> None:
    circuit, flaws = system.circuit, []
    for cube, after in pairwise([*orbit.stem, *orbit.cycle, orbit.cycle[0]]):
        arrives = circuit.all_of([system.latches[x] if x > 0 else -system.latches[-x] for x in after])
        flaws.append(circuit.all_of([*cube, -arrives]))
    statement = f"the latches that are taken to go round in a cycle for {subject} do so"
    _refute(circuit, flaws, search, f"{name}-cycle", statement)


def confirm_dead_ends(system: System, dead: int, search: Search) -> None:
    if dead != FALSE:
        unrolling = Unrolling(system, dead, from_start=False)
        before, after = unrolling.extend(), unrolling.extend()
        flaw = unrolling.circuit.all_of([before.arrival, before.target, after.arrival])
        _refute(unrolling.circuit, [flaw], search, "dead-ends", "no step leaves what is taken for a dead end")


def _flaws_of_invariant(
    system: System, target: int, clauses: Sequence[Sequence[int]]
) -> tuple[Circuit, list[int]]:
    """That the clauses fail at the start, let the target in, or do not survive a step."""
    circuit = Circuit()
    now = Copier(system.circuit, circuit, lambda _: circuit.input())
    holds = circuit.all_of([circuit.any_of(now.each(clause)) for clause in clauses])
    following = {latch: partial(now.copy, value) for latch, value in system.latches.items()}
    then = Copier(system.circuit, circuit, lambda leaf: following.get(leaf, circuit.input)())
    lasts = circuit.all_of([circuit.any_of(then.each(clause)) for clause in clauses])
    allowed = now.each([system.constraint, system.domain])
    flaws = [
        [*now.each([system.init, *system.reset_literals()]), -holds],
        [holds, now.copy(target)],
        [holds, now.copy(system.step), -lasts],
    ]
    return circuit, [circuit.all_of([*allowed, *flaw]) for flaw in flaws]


def _refute(circuit: Circuit, flaws: list[int], search: Search, name: str, statement: str) -> None:
    encoder = Encoder(circuit, True, NO_LIMIT)
    cases = encoder.implying(flaws)
    # The last flaw is the hard one. Its premises become facts, and the rest is refuted piece by piece.
    shared, ways = case_split(circuit, flaws[-1])
    facts, pieces = encoder.implying(shared), encoder.implying(sorted(ways, key=abs))
    engine = search.new_engine(one_thread=True)
    engine.add_clauses(encoder.output)

    def can_hold(literal: int) -> bool:
        possible = search.solve(engine, [literal])
        engine.add_clause([-literal])
        return bool(possible)

    is_flawed = any(map(can_hold, cases[:-1]))
    for fact in facts:
        engine.add_clause([fact])
    if is_flawed or any(map(can_hold, pieces)):
        raise InternalError(f"a fresh engine denies that {statement}")
    if search.settings.certify:
        from tollens.solving.certify import certify_cnf

        encoder.output.extend([*cases, 0])
        certify_cnf(search, Cnf(encoder.output, encoder.variables, encoder.clauses + 1), name, statement)
