"""Many small calls, through `tollens.Solver` and through PySAT's CaDiCaL 1.9.5, in CPU seconds.

python tests/benchmarks/incremental.py [PEER]
"""

import sys
import time
from itertools import combinations, product
from random import Random

from pysat.solvers import Solver as Peer

from tollens.solving.solver import Solver


def latin_square(order):
    def variable(*place):
        return 1 + sum(index * order**power for power, index in enumerate(place))

    span = range(order)
    groups = []
    for a, b in product(span, span):
        groups += [[variable(*(a, b)[:axis], c, *(a, b)[axis:]) for c in span] for axis in range(3)]
    return groups + [[-x, -y] for group in groups for x, y in combinations(group, 2)]


def random_literals(random, variables, count):
    return [random.choice([-1, 1]) * variable for variable in random.sample(variables, count)]


def fresh_solvers(make):
    """A new solver for each of many small problems."""
    clauses = latin_square(6)
    return [make(clauses).solve([first]) for first in range(1, 217) for _ in range(5)]


def assumptions(make):
    """Completions of a Latin square from a few given cells."""
    random, solver = Random(1), make(latin_square(9))
    return [solver.solve(random.sample(range(1, 730), 8)) for _ in range(20_000)]


def selectors(make):
    """Dropping one of thousands of guarded clauses at a time, as in the search for a minimal conflict."""
    clauses = [*latin_square(7), [1], [9], [17], [25], [33], [41], [98]]
    guards = list(range(344, 344 + len(clauses)))
    solver = make([[*clause, -guard] for clause, guard in zip(clauses, guards, strict=True)])
    return [solver.solve(guards[:i] + guards[i + 1 :]) for i in range(0, len(guards), 3)]


def temporary_clauses(make):
    """The pattern of IC3: a clause that holds for one query, over the inputs and outputs of a circuit."""
    random, clauses = Random(2), []
    for output in range(101, 3101):
        a, b = random_literals(random, range(max(1, output - 400), output), 2)
        clauses += [[-output, a], [-output, b], [output, -a, -b]]
    solver, answers = make(clauses), []
    for guard in range(3101, 13101):
        solver.add_clause([-guard, *random_literals(random, range(1, 101), 5)])
        answers.append(solver.solve([guard, *random_literals(random, range(3001, 3101), 4)]))
        solver.add_clause([-guard])
    return answers


def blocking_clauses(make):
    """All solutions, each ruled out by a clause once it is found."""
    solver, count = make([*latin_square(5), [1], [7]]), 0
    while solver.solve():
        solver.add_clause([-lit for lit in solver.get_model() if lit > 0])
        count += 1
    return count


def timed(workload, make):
    start = time.process_time()
    return workload(make), time.process_time() - start


def main():
    peer = sys.argv[1] if len(sys.argv) > 1 else "cadical195"
    print(f"{'':20} {'tollens':>8} {peer:>11}  ratio")
    for workload in (fresh_solvers, assumptions, selectors, temporary_clauses, blocking_clauses):
        ours, our_time = timed(workload, Solver)
        theirs, their_time = timed(workload, lambda clauses: Peer(name=peer, bootstrap_with=clauses))
        assert ours == theirs, "the solvers disagree"
        print(f"{workload.__name__:20} {our_time:8.2f} {their_time:11.2f} {our_time / their_time:6.2f}")


if __name__ == "__main__":
    main()
