"""Davis and Putnam (1960): replace the clauses of a variable by their resolvents, until none is left."""

from collections import Counter
from itertools import product

from tollens.textbook.algebra import Clause, Clauses, ClauseSet
from tollens.textbook.run import Run


def davis_putnam(clauses: Clauses, run: Run) -> list[int] | None:
    F = set(ClauseSet(clauses))
    eliminated: list[tuple[int, list[Clause]]] = []
    unassigned = {abs(x) for C in F for x in C}
    while F and Clause() not in F:
        run.tick()
        count = Counter(x for C in F for x in C)
        v = min(map(abs, count), key=lambda v: (count[v] * count[-v], v))
        positive, negative = [C for C in F if v in C], [D for D in F if -v in D]
        F.difference_update(positive, negative)
        for C, D in product(positive, negative):
            run.tick()
            if sum(-x in D for x in C) == 1:
                run.counts["resolvents"] += 1
                _add_unless_subsumed(F, C.resolve(D))
        eliminated.append((v, positive))
        unassigned.remove(v)
    if F:
        return None
    # Backwards, a variable is true only if a clause needs it. The resolvents hold, so then none needs -v.
    phi = {-v for v in unassigned}
    for v, positive in reversed(eliminated):
        phi.add(v if any(map(phi.isdisjoint, positive)) else -v)
    return list(phi)


def _add_unless_subsumed(F: set[Clause], resolvent: Clause) -> None:
    if not any(map(resolvent.issuperset, F)):
        F.difference_update([C for C in F if resolvent <= C])
        F.add(resolvent)
