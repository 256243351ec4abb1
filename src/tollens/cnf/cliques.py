# cython: infer_types=True, cdivision=True
"""Finds "at most one" in plain clauses, and the clauses that compete for what it rations.

Two literals exclude each other if a chain of binary clauses says so, which covers the pairwise, ladder,
commander, product and bitwise encodings alike (Biere and others 2014). They also do if a clause of three or
four says so apart from its guards: literals that are in far more clauses than these two.
"""

from typing import Any, NamedTuple

import cython
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.tollens.cnf.occurrences import Occurrences, length, slot

from tollens.cnf.formula import Cnf

GUARD_RATIO = cython.declare(cython.int, 4)
CHAIN_STEPS = cython.declare(cython.int, 2048)  # from one literal
MOST_CLIQUES = cython.declare(cython.int, 6)  # a literal that is in so many starts no other

Edge = cython.struct(
    other=cython.int,
    clique=cython.int,  # the size of one that it is in, or 0
    guarded=cython.p_int,  # the clause behind it, if that has guards
)
Node = cython.struct(
    longest=cython.int,  # of its clauses; it is in the graph if that has three literals
    first=cython.Py_ssize_t,  # its edges
    end=cython.Py_ssize_t,
    stamp=cython.longlong,
    rank=cython.int,
    cliques=cython.int,
    largest=cython.int,  # of its cliques
    wanted=cython.bint,  # by a demand
)


class Clique(NamedTuple):
    """If all the conditions hold, at most one of the literals does."""

    literals: Any
    conditions: Any


@cython.final
@cython.cclass
class Rationing:
    """A demand is a clause that only literals of cliques can satisfy, or one other.

    `supply` is what the demands get on average, if each clique shares its one true literal out evenly.
    """

    terms = cython.declare(cython.Py_ssize_t, visibility="readonly")  # of the demands and their cliques
    supply = cython.declare(cython.double, visibility="readonly")
    long_clauses = cython.declare(cython.Py_ssize_t, visibility="readonly")  # of three literals or more
    accounted_for = cython.declare(cython.Py_ssize_t, visibility="readonly")  # those in demands and cliques
    guarded: cython.Py_ssize_t  # edges in cliques
    index: Occurrences
    nodes: cython.pointer[Node]
    edges: cython.pointer[Edge]
    work: cython.p_int  # a queue of literals, or a clique and its candidates
    size: cython.Py_ssize_t
    steps: cython.Py_ssize_t  # that are left
    stamp: cython.longlong
    found: list  # type: ignore[type-arg]

    def __init__(self, cnf: Cnf) -> None:
        self.index, self.found = Occurrences(cnf, 4), []
        slots: cython.Py_ssize_t = 2 * cnf.variables + 2
        self.steps = 2 * self.index.size + 500 * CHAIN_STEPS
        room = self.index.size + self.steps + CHAIN_STEPS
        self.nodes = cython.cast(cython.pointer[Node], calloc(slots, cython.sizeof(Node)))
        self.edges = cython.cast(cython.pointer[Edge], calloc(room, cython.sizeof(Edge)))
        self.work = cython.cast(cython.p_int, calloc(slots + 1, cython.sizeof(cython.int)))
        if not self.nodes or not self.edges or not self.work:
            raise MemoryError
        self.connect_all()
        self.steps = 8 * (self.index.size + self.size)
        for variable in range(1, self.index.variables + 1):
            self.cover(variable)
            self.cover(-variable)
        self.weigh()

    def __dealloc__(self) -> None:
        free(self.nodes)
        free(self.edges)
        free(self.work)

    def cliques(self) -> list[Clique]:
        """Those with two or more literals that are in demands."""
        found = [Clique(*each) for each in self.found if self.is_wanted(each[0])]
        literal: cython.int
        for literal in range(-self.index.variables, self.index.variables + 1):
            node = self.node(literal)
            for at in range(node.first, node.end if node.wanted else 0):
                edge = self.edges + at
                if (
                    edge.clique == 2
                    and not edge.guarded
                    and literal < edge.other
                    and self.node(edge.other).wanted
                ):
                    found.append(Clique((literal, edge.other), ()))
        return found

    def demands(self) -> list[Any]:
        found = []
        at: cython.Py_ssize_t = 0
        while at < self.index.size:
            clause = self.index.literals + at
            if self.supply_of(clause):
                found.append([clause[place] for place in range(length(clause))])
            at += length(clause) + 1
        return found

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def node(self, literal: cython.int) -> cython.pointer[Node]:
        return self.nodes + slot(literal)

    @cython.cfunc
    @cython.exceptval(check=False)
    def connect_all(self) -> cython.void:
        at: cython.Py_ssize_t = 0
        while at < self.index.size:
            size = length(self.index.literals + at)
            for literal in self.index.literals[at : at + size]:
                self.node(literal).longest = max(self.node(literal).longest, size)
            at += size + 1
        for variable in range(1, self.index.variables + 1):
            self.connect(variable)
            self.connect(-variable)

    @cython.cfunc
    @cython.exceptval(check=False)
    def connect(self, literal: cython.int) -> cython.void:
        """Breadth first through what it implies. Only a literal of a long clause is worth a chain."""
        node, index = self.node(literal), self.index
        if node.longest < 3:
            return
        self.stamp += 1
        node.first, node.stamp, self.node(-literal).stamp = self.size, self.stamp, self.stamp
        self.work[0] = literal
        reached: cython.int = 1
        done: cython.int = 0
        steps: cython.Py_ssize_t = min(self.steps, CHAIN_STEPS) if node.longest > 4 else 0
        self.steps -= steps
        while done < reached:
            false = -self.work[done]
            starts = index.starts + slot(false)
            done += 1
            if done > 1:
                if starts[1] - starts[0] >= steps:
                    break
                steps -= starts[1] - starts[0]
            for start in index.clauses[starts[0] : starts[1]]:
                clause = index.literals + start
                if not clause[2] and self.exclude(-(clause[0] ^ clause[1] ^ false), cython.NULL):
                    self.work[reached] = clause[0] ^ clause[1] ^ false
                    reached += 1
        self.steps += steps
        starts = index.starts + slot(-literal)
        for start in index.clauses[starts[0] : starts[1]]:
            if other := self.partner(index.literals + start, -literal):
                self.exclude(-other, index.literals + start)
        node.end = self.size

    @cython.cfunc
    @cython.exceptval(check=False)
    def exclude(self, other: cython.int, guarded: cython.p_int) -> cython.bint:
        """Whether that is news."""
        node = self.node(other)
        if node.stamp == self.stamp:
            return False
        node.stamp = self.stamp
        if node.longest > 2:
            self.edges[self.size] = Edge(other, 0, guarded)
            self.size += 1
        return True

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def uses(self, literal: cython.int) -> cython.Py_ssize_t:
        return self.index.starts[slot(literal) + 1] - self.index.starts[slot(literal)]

    @cython.cfunc
    @cython.exceptval(check=False)
    def partner(self, clause: cython.p_int, own: cython.int) -> cython.int:
        """The one other literal that is no guard, or 0."""
        other: cython.int = 0
        least = GUARD_RATIO * max(self.uses(own), 3)
        for literal in clause[: length(clause) if clause[2] else 0]:
            if literal != own and self.uses(literal) < least:
                if other:
                    return 0
                other = literal
        return other

    @cython.cfunc
    def cover(self, literal: cython.int) -> cython.int:
        node = self.node(literal)
        for at in range(node.first, node.end):
            if not self.edges[at].clique and node.cliques < MOST_CLIQUES and self.steps > 0:
                self.keep(self.grow(literal, self.edges[at].other))
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def grow(self, first: cython.int, second: cython.int) -> cython.int:
        """A clique in `work`, and its size. Candidates with the most neighbours among the others go first."""
        work, node = self.work, self.node(first)
        work[0], work[1] = first, second
        end: cython.int = 2
        for at in range(node.first, node.end):
            work[end] = self.edges[at].other
            end += 1
        end = self.narrow(2, end)
        self.mark(2, end)
        for candidate in work[2:end]:
            node = self.node(candidate)
            node.rank = 0
            for at in range(node.first, node.end):
                node.rank += self.node(self.edges[at].other).stamp == self.stamp
            self.steps -= node.end - node.first
        size: cython.int = 2
        while size < end:
            for place in range(size + 1, end):
                if self.node(work[place]).rank > self.node(work[size]).rank:
                    work[size], work[place] = work[place], work[size]
            size += 1
            end = self.narrow(size, end)
        return size

    @cython.cfunc
    @cython.exceptval(check=False)
    def narrow(self, size: cython.int, end: cython.int) -> cython.int:
        """Keep the candidates that the newest member excludes."""
        node = self.node(self.work[size - 1])
        self.stamp += 1
        for at in range(node.first, node.end):
            self.node(self.edges[at].other).stamp = self.stamp
        self.steps -= node.end - node.first + end - size
        kept = size
        for candidate in self.work[size:end]:
            if self.node(candidate).stamp == self.stamp:
                self.work[kept] = candidate
                kept += 1
        return kept

    @cython.cfunc
    @cython.exceptval(check=False)
    def mark(self, start: cython.int, end: cython.int) -> cython.void:
        self.stamp += 1
        for literal in self.work[start:end]:
            self.node(literal).stamp = self.stamp

    @cython.cfunc
    def keep(self, size: cython.int) -> cython.int:
        conditions: Any = ()
        self.mark(0, size)
        for literal in self.work[:size]:
            node = self.node(literal)
            node.cliques, node.largest = node.cliques + 1, max(node.largest, size)
            for at in range(node.first, node.end):
                edge = self.edges + at
                if self.node(edge.other).stamp == self.stamp:
                    self.guarded += edge.guarded != cython.NULL and edge.clique < 3 <= size
                    edge.clique = max(edge.clique, size)
                    if edge.guarded and size > 2:
                        conditions = conditions or set()
                        for guard in edge.guarded[: length(edge.guarded)]:
                            if guard != -literal and guard != -edge.other:
                                conditions.add(-guard)
        if size > 2:
            self.found.append((tuple([self.work[place] for place in range(size)]), conditions))
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def supply_of(self, clause: cython.p_int) -> cython.double:
        """0 unless it is a demand."""
        supply: cython.double = 0
        scarce: cython.int = 0
        spare: cython.int = 0
        for literal in clause[: length(clause)]:
            largest = self.node(literal).largest
            scarce += largest > 2
            spare += not largest
            supply += 1.0 / largest if largest else 0
        return supply if length(clause) > 1 and spare <= 1 and scarce > spare else 0

    @cython.cfunc
    def weigh(self) -> cython.int:
        at: cython.Py_ssize_t = 0
        demands: cython.Py_ssize_t = 0
        while at < self.index.size:
            clause = self.index.literals + at
            if supply := self.supply_of(clause):
                self.supply, demands = self.supply + supply, demands + 1
                for literal in clause[: length(clause)]:
                    self.node(literal).wanted = True
                self.terms += length(clause)
                self.accounted_for += length(clause) > 2
            self.long_clauses += length(clause) > 2
            at += length(clause) + 1
        self.supply /= max(demands, 1)
        self.accounted_for += self.guarded // 2
        for literals, conditions in self.found:
            self.terms += (len(literals) + len(conditions)) * self.is_wanted(literals)
        return 0

    @cython.cfunc
    def is_wanted(self, literals: Any) -> cython.bint:
        count: cython.int = 0
        for literal in literals:
            count += self.node(literal).wanted
        return count > 1
