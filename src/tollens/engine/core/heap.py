# cython: infer_types=True, cdivision=True
"""Stable mode's order of decisions: scores that grow in conflicts and fade exponentially (VSIDS)."""

import cython
from cython.cimports.tollens.engine.core.state import Stack, State, Var, i64, is_active


def insert_in_heap(s: State, var: Var) -> None:
    s.heap.size += 1
    _sift_up(s, var, s.heap.size)


def fill_heap(s: State) -> None:
    var: Var = 0
    while var := s.queue.links[var].older:
        if not s.heap.places[var]:
            insert_in_heap(s, var)


def raise_scores(s: State, variables: Stack) -> None:
    for var in variables.data[: variables.size]:
        s.heap.scores[var] += s.heap.increment
        if s.heap.places[var]:
            _sift_up(s, var, s.heap.places[var])
    s.heap.increment /= 1 - s.options.decay / 1000.0
    if s.heap.increment > 1e150:
        for var in range(s.size):
            s.heap.scores[var] /= s.heap.increment
        s.heap.increment = 1


def best_unassigned(s: State) -> Var:
    while s.values[2 * s.heap.tree[1]] or not is_active(s, 2 * s.heap.tree[1]):
        _remove_top(s)
        s.stats.ticks += 2
    return s.heap.tree[1]


def _sift_up(s: State, var: Var, place: cython.int) -> None:
    tree, places, scores = s.heap.tree, s.heap.places, s.heap.scores
    while place > 1 and scores[tree[place >> 1]] < scores[var]:
        tree[place] = tree[place >> 1]
        places[tree[place]] = place
        place >>= 1
    tree[place], places[var] = var, place


def _remove_top(s: State) -> None:
    tree, places, scores = s.heap.tree, s.heap.places, s.heap.scores
    top, last = tree[1], tree[s.heap.size]
    s.heap.size -= 1
    size, score = s.heap.size, scores[last]
    place: i64 = 1
    while 2 * place <= size:
        child: i64 = 2 * place
        child += (
            scores[tree[child + 1]] > scores[tree[child]]
        )  # past the end lies `last`, which ends the loop
        if scores[tree[child]] <= score:
            break
        tree[place] = tree[child]
        places[tree[place]] = place
        place = child
    tree[place], places[last] = last, place
    places[top] = 0
