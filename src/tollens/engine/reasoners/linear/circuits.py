# cython: infer_types=True, cdivision=True
"""One cycle through all vertices. The clauses make the arcs a permutation, and this forbids the short cycles.

Among k vertices that are not all, fewer than k arcs are taken. The search gets that row for each path that
could close, and the linear program for each cut that its solution crosses less than twice (Stoer and Wagner
1997).
"""

import cython
from cython.cimports.tollens.cnf.linear_log import Record
from cython.cimports.tollens.engine.core.state import i64
from cython.cimports.tollens.engine.reasoners.linear.program import Program
from cython.cimports.tollens.engine.reasoners.linear.rows import new_row, use_locally
from cython.cimports.tollens.engine.reasoners.linear.state import NO_VIEW, Linear, Row, Term, upper_of
from cython.cimports.tollens.engine.reasoners.pool import append, make_room


def propagate_circuit(l: Linear, circuit: Row) -> cython.bint:
    """False on a conflict."""
    size, arcs = circuit.size, circuit.words
    make_room(l.pool, cython.address(l.scratch), 8 * 3 * size)
    following, has_previous, seen = l.scratch, l.scratch + size, l.scratch + 2 * size
    for vertex in range(size):
        following[vertex], has_previous[vertex], seen[vertex] = -1, False, False
    for vertex in range(size):
        for other in range(size):
            if arcs[size * vertex + other] != NO_VIEW and l.lower[arcs[size * vertex + other]]:
                following[vertex], has_previous[other] = other, True
                break
    l.s.stats.ticks += size * size >> 3
    for turn in range(2 * size):  # first the paths, from their heads, and then the cycles
        head: cython.int = turn % size
        if seen[head] or (turn < size and has_previous[head]):
            continue
        l.recipe.size = 0
        tail: i64 = head
        seen[tail] = True
        while following[tail] >= 0 and not seen[following[tail]]:
            append(l.pool, l.recipe, size * tail + following[tail])
            tail = following[tail]
            seen[tail] = True
        append(l.pool, l.recipe, size * tail + head)
        closing = arcs[size * tail + head]
        may_close: cython.bint = l.recipe.size < size and closing != NO_VIEW and upper_of(l, closing) > 0
        if may_close and not use_locally(l, _subtour_row(l, circuit, l.recipe.size)):
            return False
    return True


def _subtour_row(l: Linear, circuit: Row, vertices: cython.int) -> Row:
    """For the arcs whose places are in `l.recipe`."""
    row = new_row(l, l.recipe.size, vertices - 1, 3 + l.recipe.size)
    row.words[0], row.words[1], row.words[2] = Record.SUBTOUR, circuit.number, row.size
    for i in range(row.size):
        row.terms[i], row.words[3 + i] = Term(1, circuit.words[l.recipe.data[i]]), l.recipe.data[i]
    return row


def cut_subtours(program: Program, circuit: Row) -> cython.int:
    """Each phase orders the groups by how tightly they hang on the earlier ones, and joins the last two.

    The sets that are cut off are disjoint, since nested ones would fill the program with long rows.
    """
    l, size = program.l, circuit.size
    make_room(l.pool, cython.address(l.factors), 8 * size * (size + 1))
    make_room(l.pool, cython.address(l.scratch), 8 * 4 * size)
    weights, ties = l.factors, l.factors + size * size
    groups, members, taken = l.scratch, l.scratch + size, l.scratch + 2 * size
    holds_cut = l.scratch + 3 * size
    for u in range(size):
        groups[u], members[u], holds_cut[u] = u, 1, False
        for v in range(u + 1):
            there, back = circuit.words[size * u + v], circuit.words[size * v + u]
            weight: cython.double = program.value_of(there) if there != NO_VIEW else 0
            weight += program.value_of(back) if back != NO_VIEW else 0
            weights[size * u + v] = weights[size * v + u] = weight
    found: cython.int = 0
    for left in range(size, 1, -1):
        for u in range(size):
            ties[u], taken[u] = 0, not members[u]
        last: cython.int = -1
        before: cython.int = -1
        for _ in range(left):
            before, last = last, -1
            for u in range(size):
                if not taken[u]:
                    ties[u] += weights[size * before + u] if before >= 0 else 0
                    last = u if last < 0 or ties[u] > ties[last] else last
            taken[last] = True
        l.s.stats.ticks += size * left >> 3
        if ties[last] < 1.99 and 1 < members[last] < size - 1 and not holds_cut[last]:
            _cut_off(program, circuit, groups, last, members[last])
            found, holds_cut[last] = found + 1, True
        holds_cut[before] |= holds_cut[last]
        members[before], members[last] = members[before] + members[last], 0
        for u in range(size):
            groups[u] = before if groups[u] == last else groups[u]
            weights[size * before + u] = weights[size * u + before] = (
                weights[size * before + u] + weights[size * last + u]
            )
    return found


def _cut_off(
    program: Program, circuit: Row, groups: cython.pointer[i64], group: cython.int, members: cython.int
) -> None:
    """The smaller side has the shorter row."""
    l, size = program.l, circuit.size
    inside: cython.bint = 2 * members <= size
    l.recipe.size = 0
    for u in range(size):
        for v in range(size if (groups[u] == group) == inside else 0):
            if (groups[v] == group) == inside and circuit.words[size * u + v] != NO_VIEW:
                append(l.pool, l.recipe, size * u + v)
    program.add_cut(_subtour_row(l, circuit, members if inside else size - members))
