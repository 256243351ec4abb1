"""F is satisfiable if it is with x true, or with x false. These differ in what they do before they split."""

from collections.abc import Callable, Iterator
from operator import neg

from tollens.textbook import branching
from tollens.textbook.algebra import Clauses, in_order
from tollens.textbook.run import Event, Run
from tollens.textbook.trail import Trail


def split(trail: Trail, visit: Callable[[], int | None]) -> list[int] | None:
    """Depth-first search. `visit` reduces a node and, unless that settles it, gives a literal to split on."""
    untried: list[int | None] = []  # for each level, its second branch while that is still to come
    while True:
        if literal := visit():
            untried.append(-literal)
            trail.decide(literal)
            continue
        if not trail.refuted:
            return list(trail.true)
        trail.report_conflict()
        while untried and not literal:
            literal = untried.pop()
        if not literal:
            return None
        trail.undo(len(untried))
        trail.report(Event("backtrack", trail.level))
        untried.append(None)
        trail.decide(literal, "flip")


def backtrack(clauses: Clauses, run: Run) -> list[int] | None:
    """Plain splitting."""
    return ak(clauses, run, level=0)


def ak(clauses: Clauses, run: Run, level: int = 1) -> list[int] | None:
    """Splitting, with r_k at each node."""
    trail = Trail(clauses, run)

    def visit() -> int | None:
        reduce(trail, level)
        return None if trail.settled else branching.first(trail)

    return split(trail, visit)


def dpll(clauses: Clauses, run: Run, branch: str = "jeroslow-wang") -> list[int] | None:
    """Davis, Logemann and Loveland (1962): splitting, with unit propagation and pure literals."""
    trail = Trail(clauses, run)

    def visit() -> int | None:
        trail.propagate()
        assign_pure_literals(trail)
        return None if trail.settled else branching.RULES[branch](trail)

    return split(trail, visit)


def assign_pure_literals(trail: Trail) -> None:
    while not trail.refuted:
        trail.run.tick()
        literals = trail.open_literals()
        pure = in_order(literals.difference(map(neg, literals)))
        if not pure:
            return
        for x in pure:
            if not all(trail.satisfied[clause] for clause in trail.occurrences[x]):
                trail.assign(x, "pure")


def reduce(trail: Trail, k: int) -> None:
    """Apply r_k. The calls that it makes of r_(k-1) wait on a list, so Python's stack sets no limit to k."""
    calls = [_reduction(trail, k)]
    while calls:
        if (lower := next(calls[-1], None)) is None:
            calls.pop()
        else:
            calls.append(_reduction(trail, lower))


def _reduction(trail: Trail, k: int) -> Iterator[int]:
    """`yield j` stands for a call of r_j."""
    if k >= 1:
        trail.propagate()
    progress = k >= 2
    while progress:
        progress = False
        for x in [x for v in trail.open_variables() for x in (v, -v)]:
            if trail.settled:
                return
            if x in trail.true or -x in trail.true:
                continue
            with trail.supposing(-x):
                yield k - 1
                failed = trail.refuted
            if failed:
                trail.assign(x, "failed")
                trail.propagate()
                progress = True
