"""Conflict-driven clause learning at its plainest: no restarts, no forgetting, no watched literals."""

from tollens.textbook.algebra import Clauses
from tollens.textbook.run import Event, Run
from tollens.textbook.trail import Trail

CUTS = ("first-uip", "decisions")
DECAY = 0.95


def cdcl(clauses: Clauses, run: Run, learn: str = "first-uip") -> list[int] | None:
    trail = Trail(clauses, run)
    activity = dict.fromkeys(trail.open_variables(), 0.0)
    while True:
        trail.propagate()
        if trail.conflict is not None:
            trail.report_conflict()
            if trail.level == 0:
                return None
            learnt, conflict_side = _analyse(trail, trail.conflict, learn)
            trail.report(Event("learn", trail.level, None, len(trail.clauses), learnt, conflict_side))
            # VSIDS: the variables of recent conflicts are decided first.
            involved = set(map(abs, learnt + conflict_side))
            activity = {v: DECAY * score + (v in involved) for v, score in activity.items()}
            # Go back to the lowest level at which the learnt clause has just one literal left.
            trail.undo(max((trail.true[-x] for x in learnt[1:]), default=0))
            trail.report(Event("backjump", trail.level))
            trail.add(learnt)
        elif trail.settled:
            return list(trail.true)
        else:
            unassigned = (v for v in activity if v not in trail.true and -v not in trail.true)
            trail.decide(max(unassigned, key=activity.__getitem__))


def _analyse(trail: Trail, conflict: int, cut: str) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Resolve the false clause with the reasons of its literals, latest first, until the cut is reached.

    Gives the learnt clause, latest literal first, and the true literals that were resolved away.
    """
    level = trail.true
    clause = set(trail.clauses[conflict])
    conflict_side = []
    for x in reversed(trail.true):
        reason = trail.reason[x]
        if -x not in clause or reason is None or level[x] == 0:
            continue
        if cut == "first-uip" and sum(level[-y] == trail.level for y in clause) == 1:
            break
        clause = clause.union(trail.clauses[reason]) - {x, -x}
        conflict_side.append(x)
    # What is false at level 0 is false for good, and can be left out.
    return tuple(-x for x in reversed(trail.true) if -x in clause and level[x] > 0), tuple(conflict_side)
