"""Bounded model checking (Biere et al. 1999) and k-induction (Sheeran et al. 2000), both incremental."""

from collections.abc import Generator
from itertools import count

from tollens.circuit.system import System, conjuncts
from tollens.solving.search import Search
from tollens.tasks.verify.methods.findings import Findings, Method, Proof
from tollens.tasks.verify.methods.queries import Queries
from tollens.tasks.verify.methods.unrolling import Moment, Unrolling

CONFLICTS_A_TURN = 300
CONFLICTS_FOR_A_STEP = 20_000
TICKS_A_GATE = 30  # for copying and encoding it
TICKS_A_STATE = 5_000


def find_path(system: System, target: int, search: Search, findings: Findings) -> Method:
    """Tries each length in turn, so the first path that it finds is a shortest one."""
    unrolling = Unrolling(system, target)
    queries = Queries(unrolling.circuit, search)
    for states in count(1):
        moment = yield from lengthen(system, unrolling, queries)
        conflicts = 0
        while states > findings.clear:  # another method may get there first
            conflicts += CONFLICTS_A_TURN
            answer = queries.solve([queries[moment.target]], conflicts)
            if answer:
                findings.offer([queries.true_among(moment.chosen) for moment in unrolling.moments])
            elif answer is not None:
                findings.rule_out(states)
            yield queries.new_ticks()
            if answer:
                return
        queries.require(-moment.target)


def induct(system: System, target: int, search: Search, findings: Findings) -> Method:
    """Looks for a k such that no k states outside the target lead into it. Others see to the base case."""
    unrolling = Unrolling(system, target, from_start=False)
    queries = Queries(unrolling.circuit, search)
    for k in count():
        moment = yield from lengthen(system, unrolling, queries)
        possible = yield from can_hold(queries, moment.target)
        while findings.clear < k:
            yield TICKS_A_STATE
        if not possible:
            findings.proof = Proof(findings.lemmas, k)
            return
        queries.require(-moment.target)


def stray_step(system: System, target: int, search: Search) -> list[set[int]] | None:
    """A counterexample to induction: a step into the target from a state, reachable or not, outside it."""
    unrolling = Unrolling(system, target, from_start=False)
    before, after = unrolling.extend(), unrolling.extend()
    queries = Queries(unrolling.circuit, search)
    queries.require(before.arrival, -before.target, after.arrival, after.target)
    if not queries.solve([], CONFLICTS_FOR_A_STEP):
        return None
    path = [queries.true_among(before.chosen), queries.true_among(after.chosen)]
    return system.run_from(path[0] & system.latches.keys(), path)


def lengthen(system: System, unrolling: Unrolling, queries: Queries) -> Generator[int, None, Moment]:
    before = len(unrolling.circuit)
    moment = unrolling.extend()
    queries.require(*conjuncts(unrolling.circuit, [moment.arrival]))
    yield TICKS_A_STATE + len(system.circuit) + TICKS_A_GATE * (len(unrolling.circuit) - before)
    return moment


def can_hold(queries: Queries, literal: int) -> Generator[int, None, bool]:
    conflicts = 0
    while True:
        conflicts += CONFLICTS_A_TURN
        answer = queries.solve([queries[literal]], conflicts)
        yield queries.new_ticks()
        if answer is not None:
            return answer
