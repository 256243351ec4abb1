# cython: infer_types=True, cdivision=True
"""Replaces equivalent literals, the cycles of binary implications, by one of them."""

import cython
from cython.cimports.tollens.engine.core.clauses import discard, rewrite_as_lemma, store_lemma
from cython.cimports.tollens.engine.core.collect import collect_garbage, tidy
from cython.cimports.tollens.engine.core.extension import set_aside
from cython.cimports.tollens.engine.core.memory import pop, push, release, zeroed
from cython.cimports.tollens.engine.core.propagate import settle
from cython.cimports.tollens.engine.core.state import (
    IRREDUNDANT,
    Lit,
    Ref,
    Stack,
    State,
    Watch,
    clause_at,
    i64,
    is_active,
    u32,
)
from cython.cimports.tollens.engine.core.variables import deactivate, note_replacement
from cython.cimports.tollens.engine.core.watches import is_binary, ref_of
from cython.cimports.tollens.engine.proof.lemmas import cite
from cython.cimports.tollens.engine.simplify.substitute import Node


def substitute(s: State) -> None:
    nodes = cython.cast(cython.pointer[Node], zeroed(s, 2 * s.size * cython.sizeof(Node)))
    old_clauses = s.clauses.size
    for lit in range(2, 2 * s.size):
        if is_active(s, lit) and not nodes[lit].index:
            _find_components(s, nodes, lit)
    for lit in range(2, 2 * s.size):
        if nodes[lit].leader == lit and not s.refuted:
            _link_to_leader(s, nodes, lit)
    if s.clauses.size > old_clauses and not s.refuted:
        s.watched = 0
        for ref in s.clauses.data[:old_clauses]:
            _rewrite(s, nodes, ref)
        s.stats.ticks += old_clauses
        _retire_followers(s, nodes)
        collect_garbage(s)
    release(nodes)
    if tidy(s):
        _remove_duplicate_binaries(s)


def _find_components(s: State, nodes: cython.pointer[Node], root: Lit) -> None:
    """Tarjan's algorithm, without recursion. A literal's index is its height on the stack of open ones."""
    path: Stack = s.work
    push(s, path, root)
    while path.size:
        lit = path.data[path.size - 1]
        node = nodes + lit
        if not node.index:
            push(s, s.visited, lit)
            node.index = node.low = s.visited.size
            s.stats.ticks += 2 + (s.watches[lit ^ 1].size >> 2)
        watches = s.watches + (lit ^ 1)
        while node.next < cython.cast(u32, watches.size):
            watch = watches.data[node.next]
            if is_binary(watch) and not nodes[watch.blocker].leader:
                if not nodes[watch.blocker].index:
                    push(s, path, watch.blocker)
                    break
                node.low = min(node.low, nodes[watch.blocker].low)
            node.next += 1
        else:
            path.size -= 1
            if node.low == node.index:
                _close_component(s, nodes, node.index - 1)


def _close_component(s: State, nodes: cython.pointer[Node], start: i64) -> None:
    """The leader is frozen if any is, and then the lowest; so opposite components have opposite leaders."""
    leader = s.visited.data[start]
    for lit in s.visited.data[start : s.visited.size]:
        lead: cython.int = s.variables[lit >> 1].frozen - s.variables[leader >> 1].frozen
        if lead > 0 or (lead == 0 and lit < leader):
            leader = lit
    while s.visited.size > start:
        nodes[pop(s.visited)].leader = leader


def _link_to_leader(s: State, nodes: cython.pointer[Node], leader: Lit) -> None:
    """Derive (¬leader ∨ literal) for the whole component, breadth first."""
    push(s, s.work, leader)
    done: i64 = 0
    while done < s.work.size:
        lit = s.work.data[done]
        done += 1
        for watch in s.watches[lit ^ 1].data[: s.watches[lit ^ 1].size]:
            implied = watch.blocker
            if (
                not is_binary(watch)
                or implied == leader
                or nodes[implied].leader != leader
                or nodes[implied].link
            ):
                continue
            if lit != leader:
                cite(s, nodes[lit].link)
            cite(s, ref_of(watch))
            push(s, s.lemma, leader ^ 1)
            if implied == leader ^ 1:  # and that implies the leader, as propagation will find
                s.work.size = 0
                store_lemma(s, IRREDUNDANT)
                settle(s)
                return
            push(s, s.lemma, implied)
            nodes[implied].link = store_lemma(s, IRREDUNDANT)
            push(s, s.work, implied)
    s.work.size = 0


def _rewrite(s: State, nodes: cython.pointer[Node], ref: Ref) -> None:
    clause = clause_at(s, ref)
    for lit in clause.lits[: clause.size]:
        if nodes[lit].link:
            break
    else:
        return
    satisfied: cython.bint = False
    for lit in clause.lits[: clause.size]:
        leader = nodes[lit].leader
        satisfied |= s.values[leader] > 0 or s.marks[leader ^ 1] != 0
        if not s.marks[leader] and not s.values[leader]:
            s.marks[leader] = True
            push(s, s.lemma, leader)
    for lit in s.lemma.data[: s.lemma.size]:
        s.marks[lit] = False
    if satisfied:
        s.lemma.size = 0
        discard(s, ref)
        return
    for lit in clause.lits[: clause.size]:
        if nodes[lit].link:
            cite(s, nodes[lit ^ 1].link)
    cite(s, ref)
    rewrite_as_lemma(s, ref)


def _retire_followers(s: State, nodes: cython.pointer[Node]) -> None:
    """A replaced variable is left in two binary clauses. Unless frozen, they go to the extension stack."""
    for lit in range(2, 2 * s.size):
        if nodes[lit].link:
            note_replacement(s, lit, nodes[lit].leader)
        if nodes[lit].link and not s.variables[lit >> 1].frozen:
            set_aside(s, lit, clause_at(s, nodes[lit].link).lits, 2)
            discard(s, nodes[lit].link)
            if lit & 1:
                deactivate(s, lit >> 1)
                s.stats.substituted += 1


def _remove_duplicate_binaries(s: State) -> None:
    """Irredundant ones are looked at first, so that it is the learnt copy that goes."""
    for lit in range(2, 2 * s.size):
        watches = s.watches + lit
        for watch in watches.data[: watches.size]:
            if is_binary(watch) and watch.blocker > lit:
                s.marks[watch.blocker] += s.marks[watch.blocker] < 2
        for learnt in range(2):
            for watch in watches.data[: watches.size]:
                if is_binary(watch) and s.marks[watch.blocker] > 1:
                    _keep_first_copy(s, watch, learnt)
        for watch in watches.data[: watches.size]:
            s.marks[watch.blocker] = 0
        s.stats.ticks += 1 + (watches.size >> 1)


def _keep_first_copy(s: State, watch: Watch, learnt: cython.bint) -> None:
    if (clause_at(s, ref_of(watch)).glue != 0) != learnt:
        return
    if s.marks[watch.blocker] == 3:
        s.stats.subsumed += 1
        discard(s, ref_of(watch))
    s.marks[watch.blocker] = 3
