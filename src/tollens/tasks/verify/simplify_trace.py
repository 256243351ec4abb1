"""Of the paths of one length, one in which little happens: what changes in a trace should matter to it."""

from tollens.circuit.gates import FALSE, TRUE
from tollens.circuit.system import Path, System
from tollens.solving.search import Search
from tollens.tasks.verify.methods.queries import Queries
from tollens.tasks.verify.methods.unrolling import Unrolling

MOST_TICKS = 3_000_000
CONFLICTS_A_BIT = 200


def simplify_trace(system: System, target: int, path: Path, search: Search) -> Path:
    """In order of time, each free bit keeps its last value if it can. The work is limited."""
    unrolling = Unrolling(system, target)
    moments = [unrolling.extend() for _ in path]
    queries = Queries(unrolling.circuit, search)
    queries.require(*[moment.arrival for moment in moments], moments[-1].target)
    ticks, last = 0, dict.fromkeys([*system.latches, *system.inputs], FALSE)
    latch_set_by = {following: latch for latch, following in system.latches.items()}
    for at, moment in enumerate(moments):
        for leaf, copy in sorted(moment.chosen.items()):
            if at == 0 and (latch := latch_set_by.get(leaf, leaf)) != leaf:  # it stands for a next value
                last[leaf] = moment.chosen.get(latch, TRUE if system.resets.get(latch) else FALSE)
            wish = -unrolling.circuit.xor(copy, last[leaf])
            last[leaf] = copy
            if queries.solve([queries[wish]], CONFLICTS_A_BIT):
                path = [queries.true_among(each.chosen) for each in moments]
                queries.require(wish)
            ticks += queries.new_ticks() + 10 * len(path) * len(last)
            if ticks > MOST_TICKS:
                return path
    return path
