"""Splitting that tries each promising variable both ways before it chooses one."""

from itertools import islice

from tollens.textbook.algebra import Clauses
from tollens.textbook.branching import weights
from tollens.textbook.run import Run
from tollens.textbook.splitting import assign_pure_literals, split
from tollens.textbook.trail import Trail

CANDIDATES = 20  # variables looked at in each round
BASE = 5.0  # a clause counts this many times as much as one that is a literal longer


def lookahead(clauses: Clauses, run: Run) -> list[int] | None:
    trail = Trail(clauses, run)

    def visit() -> int | None:
        trail.propagate()
        while True:
            assign_pure_literals(trail)
            if trail.settled:
                return None
            if literal := _look(trail):
                return literal

    return split(trail, visit)


def _look(trail: Trail) -> int | None:
    """The literal to split on, or None if looking has assigned something and so must start again."""
    assigned = len(trail.true)
    gain: dict[int, float] = {}
    candidates = _candidates(trail)
    for x in (x for v in candidates for x in (v, -v)):
        if trail.settled or x in trail.true or -x in trail.true:
            continue
        lengths = _shortened_by(trail, x)
        if lengths is None:
            trail.assign(-x, "failed")
        elif not lengths:
            trail.assign(x, "autarky")
        else:
            gain[x] = sum(BASE**-length for length in lengths)
        trail.propagate()
    if len(trail.true) > assigned:
        return None
    # The product favours a variable that makes both branches easier. The milder branch is likelier to hold.
    v = max(candidates, key=lambda v: gain[v] * gain[-v])
    return v if gain[v] <= gain[-v] else -v


def _candidates(trail: Trail) -> list[int]:
    weight = weights(trail, BASE)  # there is no pure literal, so it has both signs
    return sorted(trail.open_variables(), key=lambda v: -weight[v] * weight[-v])[:CANDIDATES]


def _shortened_by(trail: Trail, literal: int) -> list[int] | None:
    """The lengths of the clauses that a literal and its consequences shorten and leave open.

    None if they end in a conflict.
    """
    before = len(trail.true)
    with trail.supposing(literal):
        trail.propagate()
        if trail.refuted:
            return None
        new = islice(reversed(trail.true), len(trail.true) - before)
        touched = {clause for x in new for clause in trail.occurrences[-x]}
        return [trail.length[clause] for clause in touched if not trail.satisfied[clause]]
