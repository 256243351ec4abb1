"""Selman, Kautz and Cohen (1994): start anywhere, and keep flipping a variable of some false clause."""

from collections import defaultdict

from tollens.textbook.algebra import Clauses, ClauseSet
from tollens.textbook.run import GaveUp, Run

NOISE = 0.5
TRIES = 20
FLIPS_PER_VARIABLE = 200  # in each try


def walksat(clauses: Clauses, run: Run) -> list[int]:
    """A solution. Failing to find one shows nothing, so the only other way out is to give up."""
    F = ClauseSet(clauses)
    for attempt in range(0 if F.is_false else TRIES):
        run.counts["restarts"] += attempt > 0
        phi = {run.random.choice([v, -v]) for v in sorted(F.variables)}
        if _walk(F.as_lists(), phi, run):
            return list(phi)
    raise GaveUp("walksat found no solution, which does not show that there is none")


def _walk(clauses: list[list[int]], phi: set[int], run: Run) -> bool:
    occurrences = defaultdict(list)
    for number, clause in enumerate(clauses):
        for x in clause:
            occurrences[x].append(number)
    support = [len(phi.intersection(clause)) for clause in clauses]  # true literals
    false = {number for number, count in enumerate(support) if not count}
    for _ in range(FLIPS_PER_VARIABLE * len(phi)):
        if not false:
            break
        run.tick()
        run.counts["flips"] += 1
        clause = clauses[run.random.choice(list(false))]
        breaks = {x: [support[number] for number in occurrences[-x]].count(1) for x in clause}
        least = min(breaks.values())
        noisy = least > 0 and run.random.random() < NOISE
        x = run.random.choice(clause if noisy else [x for x in clause if breaks[x] == least])
        phi ^= {x, -x}
        for number in occurrences[x]:
            support[number] += 1
            false.discard(number)
        for number in occurrences[-x]:
            support[number] -= 1
            if not support[number]:
                false.add(number)
    return not false
