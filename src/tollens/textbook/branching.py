"""Rules that choose the literal to try first. Ties go to the lowest variable, and then to x before -x."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping

from tollens.textbook.algebra import in_order
from tollens.textbook.trail import Trail


def first(trail: Trail) -> int:
    """The lowest variable of the open clauses."""
    return min(map(abs, trail.open_literals()))


def at_random(trail: Trail) -> int:
    return trail.run.random.choice(trail.open_variables()) * trail.run.random.choice([1, -1])


def shortest_clause(trail: Trail) -> int:
    """The first literal of the first shortest clause."""
    clause, _ = min(trail.open_clauses(), key=lambda pair: pair[1])
    return next(x for x in clause if -x not in trail.true)


def most_often(trail: Trail) -> int:
    """The variable in the most open clauses, with its more frequent sign."""
    count = _occurrences(trail)
    v = _best({abs(x): count[x] + count[-x] for x in count})
    return v if count[v] >= count[-v] else -v


def dlis(trail: Trail) -> int:
    """Dynamic largest individual sum: the literal in the most open clauses."""
    return _best(_occurrences(trail))


def jeroslow_wang(trail: Trail) -> int:
    """The literal with the largest sum of 2^-|C| over its open clauses C."""
    return _best(weights(trail, 2.0))


def weights(trail: Trail, base: float) -> dict[int, float]:
    """For each open literal, the sum of base^-|C| over its open clauses C."""
    total: defaultdict[int, float] = defaultdict(float)
    for clause, length in trail.open_clauses():
        weight = base**-length
        for x in clause:
            total[x] += weight
    for x in trail.true:
        total.pop(-x, None)
    return total


def _occurrences(trail: Trail) -> Counter[int]:
    return Counter(x for clause, _ in trail.open_clauses() for x in clause if -x not in trail.true)


def _best(score: Mapping[int, float]) -> int:
    highest = max(score.values())
    return in_order(x for x in score if score[x] == highest)[0]


RULES: dict[str, Callable[[Trail], int]] = {
    "first": first,
    "random": at_random,
    "shortest-clause": shortest_clause,
    "most-often": most_often,
    "dlis": dlis,
    "jeroslow-wang": jeroslow_wang,
}
