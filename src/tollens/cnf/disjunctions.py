"""Finds machines in "one before the other" rules: a clique of such pairs is a unary resource."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from tollens.cnf.cardinality import cliques
from tollens.cnf.linear import LinearSystem, Resource

FEWEST_TASKS = 3


class Precedence(NamedTuple):
    """If the literal is true, the later column is at least the gap above the earlier."""

    literal: int
    earlier: int
    later: int
    gap: int


def precedences(system: LinearSystem) -> dict[int, Precedence]:
    """By literal."""
    found = {}
    for terms, bound, conditions in system.rows:
        if len(conditions) == 1 and len(terms) == 2 and terms[0][1] == -terms[1][1]:
            (earlier, _), (later, _) = terms if terms[0][1] > 0 else terms[::-1]
            found[conditions[0]] = Precedence(conditions[0], earlier, later, -bound)
    return found


def disjunctions(
    system: LinearSystem, clauses: Iterable[Sequence[int]]
) -> Iterator[tuple[Precedence, Precedence]]:
    """The pairs of which a clause asks for one, and which cannot both hold."""
    by_literal = precedences(system)
    for clause in clauses:
        one, other = map(by_literal.get, clause) if len(clause) == 2 else (None, None)
        is_pair = one and other and (one.earlier, one.later) == (other.later, other.earlier)
        if one and other and is_pair and one.gap + other.gap > 0:
            yield one, other


def add_machines(system: LinearSystem, pairs: Sequence[tuple[Precedence, Precedence]]) -> None:
    """A task is a column and a duration. Columns that are ends are starts in mirrored time."""
    for mirrored in False, True:
        numbers: dict[tuple[int, int], int] = {}
        graph: dict[int, set[int]] = defaultdict(set)
        for pair in pairs:
            tasks = [(2 * each.later + 1 if mirrored else 2 * each.earlier, each.gap) for each in pair]
            if all(duration > 0 for _, duration in tasks):
                a, b = (numbers.setdefault(task, len(numbers) + 1) for task in tasks)
                graph[a].add(b)
                graph[b].add(a)
        listed, zero = list(numbers), 2 * system.zero
        machines = [
            [listed[number - 1] for number in clique] for clique in cliques(graph, smallest=FEWEST_TASKS)
        ]
        for machine in machines:
            jobs = [((view, 0), (zero, duration), (zero, 1)) for view, duration in machine]
            system.resources.append(Resource(jobs, (zero, 1), is_unary=True))
        if machines:
            return
