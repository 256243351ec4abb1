# cython: infer_types=True, boundscheck=False, wraparound=False
"""From gates to clauses, by Tseitin's method.

The full form makes each helper variable equivalent to its gate, and so keeps the number of solutions. The
polarity-aware form (Plaisted and Greenbaum 1986) writes only the direction of the equivalence that is used.
In both, a gate that is itself a clause, or a set of clauses, is written out in place and gets no variable.
"""

from array import array
from collections.abc import Callable, Container, Iterable, Sequence
from typing import Any

import cython
from cython.cimports.libc.stdlib import abs as node_of
from cython.cimports.tollens.circuit.gates import PINNED, Circuit, Kind, read_by
from cython.cimports.tollens.circuit.ints import Ints, pop, push

from tollens.base.deep import breathe

# Flags of a node. A literal is "defined" once its variable implies it, and "asserted" once it is written
# out unconditionally. The flag for the negated literal is the next bit.
DEFINED = cython.declare(cython.int, 1)
ASSERTED = cython.declare(cython.int, 4)

CHUNK = cython.declare(cython.Py_ssize_t, 1 << 18)
LONGEST_COPY = cython.declare(cython.Py_ssize_t, 64)  # a shared "or" is copied into clauses up to this long


class TooManyClauses(Exception):
    """The limit on clauses was passed while those of `group` were written."""

    def __init__(self, group: int) -> None:
        self.group = group


@cython.final
@cython.cclass
class Encoder:
    """Writes the clauses that a circuit's requirements need to `output`, a flat array of 0-ended clauses."""

    output = cython.declare(object, visibility="public")
    variables = cython.declare(cython.int, visibility="readonly")
    clauses = cython.declare(cython.Py_ssize_t, visibility="readonly")
    circuit: Circuit
    full: cython.bint
    most_clauses: cython.Py_ssize_t
    variable_of: Ints  # by node; 0 while it has none
    flags: Ints
    seen: Ints  # by node: plus or minus the stamp of the last clause that it was in
    stamp: cython.int
    undefined: Ints  # literals that have a variable and still need their clauses
    conjuncts: Ints
    disjuncts: Ints
    clause: Ints
    written: Ints  # on their way to `output`
    ends: Ints  # for each requirement done, the number of clauses written by then
    position: cython.Py_ssize_t  # of the next requirement in the circuit
    group: cython.int
    opened: Ints  # pairs of a gate's literal and the escape with which its clauses were written
    costs: Ints  # variables, clauses and literals of each group

    def __init__(self, circuit: Circuit, full: bool, most_clauses: int) -> None:
        self.circuit = circuit
        self.full = full
        self.most_clauses = min(most_clauses, 2_000_000_000)
        self.output = array("i")
        self.variable_of, self.flags, self.seen, self.undefined = Ints(), Ints(), Ints(), Ints()
        self.conjuncts, self.disjuncts, self.clause = Ints(), Ints(), Ints()
        self.written, self.ends, self.opened, self.costs = Ints(), Ints(), Ints(), Ints()
        self.charge_to(0)

    def catch_up(self, rewrite: Callable[[list[int], int], Sequence[int]] | None = None) -> None:
        """Write the requirements that are new. `rewrite` may turn each into other, flat clauses first."""
        required: Ints = self.circuit.required
        while self.ends.size < self.circuit.groups.size:
            self.charge_to(self.circuit.groups.data[self.ends.size])
            self.disjuncts.size = 0
            while required.data[self.position]:
                push(self.disjuncts, required.data[self.position])
                self.position += 1
            self.position += 1
            if rewrite is not None:
                clause = [self.disjuncts.data[at] for at in range(self.disjuncts.size)]
                self.write_flat(0, rewrite(clause, self.group))
            elif self.disjuncts.size == 1:
                self.write_conjunction(0, self.disjuncts.data[0], True)
            else:
                self.write_disjunction(0, True, True)
            self.define_pending()
            push(self.ends, self.clauses)
        self.written.move_to(self.output)

    def skip(self, count: cython.Py_ssize_t) -> None:
        """Pass over the next requirements without writing them."""
        for _ in range(min(count, self.circuit.groups.size - self.ends.size)):
            while self.circuit.required.data[self.position]:
                self.position += 1
            self.position += 1
            push(self.ends, self.clauses)

    def implying(self, literals: Iterable[int]) -> list[int]:
        """For each literal a CNF literal that implies it, and that can be true whenever it is."""
        result = [self.cnf_literal(self.resolve(literal)) for literal in literals]
        self.define_pending()
        self.written.move_to(self.output)
        return result

    def numbered(self, literals: Iterable[int]) -> list[int]:
        """The CNF literals of inputs; those that are new are numbered in this order."""
        return [self.signed_variable(self.resolve(literal)) for literal in literals]

    def write(self, clause: Sequence[int]) -> None:
        """A clause of CNF literals that follows from what the gates mean."""
        self.output.extend([*clause, 0])
        self.clauses += 1

    def variable(self, literal: cython.int) -> int:
        """The CNF variable of a gate or an input, or 0 if it has none."""
        return self.variable_of.data[node_of(literal)] if node_of(literal) < self.variable_of.size else 0

    @property
    def written_out(self) -> int:
        return self.opened.size

    def conditions_of(self, gates: Container[int], start: cython.Py_ssize_t) -> list[tuple[int, int]]:
        """For some gates, the pairs of a literal and an escape such that the clauses say `escape or literal`.

        The escape is a CNF literal, or 0 for none. Only what was written since `written_out` was `start`
        counts.
        """
        data = self.opened.data
        return [
            (data[at], data[at + 1]) for at in range(start, self.opened.size, 2) if node_of(data[at]) in gates
        ]

    def variables_over(self, leaves: Iterable[int], variables: Container[int]) -> bytearray:
        """By CNF variable, a 1 for these, and for each "and" over the leaves and over stand-ins for these."""
        circuit: Circuit = self.circuit
        self.variable_of.pad(circuit.kinds.size)
        marks, result = bytearray(circuit.kinds.size), bytearray(self.variables + 1)
        marked: cython.p_uchar = marks
        for leaf in leaves:
            marked[node_of(leaf)] = True
        for node in range(2, circuit.kinds.size):
            start, end = circuit.starts.data[node], circuit.starts.data[node + 1]
            if circuit.kinds.data[node] == Kind.LATER:
                marked[node] = self.variable_of.data[node_of(circuit.operands.data[start + 1])] in variables
            elif circuit.kinds.data[node] == Kind.AND and circuit.readers.data[node] < PINNED:
                while start < end and marked[node_of(circuit.operands.data[start])]:
                    start += 1
                marked[node] = start == end
            if variable := self.variable_of.data[node]:
                result[variable] = marked[node] or variable in variables
        return result

    @cython.ccall
    def charge_to(self, group: cython.int) -> cython.int:
        self.group = group
        return self.costs.pad(3 * group + 3)

    def cost_of(self, group: cython.int) -> tuple[int, int, int]:
        """The variables, clauses and literals that were written for a group."""
        self.costs.pad(3 * group + 3)
        return self.costs.data[3 * group], self.costs.data[3 * group + 1], self.costs.data[3 * group + 2]

    def requirement_behind(self, clause: cython.Py_ssize_t) -> int:
        """The requirement that first needed a clause; both are counted from 0."""
        low: cython.Py_ssize_t = 0
        high: cython.Py_ssize_t = self.ends.size
        while low < high:
            middle: cython.Py_ssize_t = (low + high) >> 1
            if self.ends.data[middle] <= clause:
                low = middle + 1
            else:
                high = middle
        return low

    @cython.cfunc
    @cython.inline
    def resolve(self, literal: cython.int) -> cython.int:
        if self.circuit.kinds.data[node_of(literal)] == Kind.LATER:
            literal = self.circuit.resolve(literal)
        if node_of(literal) >= self.flags.size:
            self.variable_of.pad(self.circuit.kinds.size)
            self.seen.pad(self.circuit.kinds.size)
            self.flags.pad(self.circuit.kinds.size)
        return literal

    @cython.cfunc
    @cython.inline
    def signed_variable(self, literal: cython.int) -> cython.int:
        variable: cython.p_int = self.variable_of.data + node_of(literal)
        if not variable[0]:
            self.variables += 1
            self.costs.data[3 * self.group] += 1
            variable[0] = self.variables
        return variable[0] if literal > 0 else -variable[0]

    @cython.cfunc
    @cython.inline
    def cnf_literal(self, literal: cython.int) -> cython.int:
        if self.circuit.kinds.data[node_of(literal)] != Kind.INPUT:
            if self.raise_flag(literal, DEFINED):
                push(self.undefined, literal)
            if self.full and self.raise_flag(-literal, DEFINED):
                push(self.undefined, -literal)
        return self.signed_variable(literal)

    @cython.cfunc
    @cython.inline
    @cython.exceptval(check=False)
    def raise_flag(self, literal: cython.int, flag: cython.int) -> cython.bint:
        """Set a literal's flag, and tell whether that is news."""
        flags: cython.p_int = self.flags.data + node_of(literal)
        before: cython.int = flags[0]
        flags[0] |= flag << (literal < 0)
        return flags[0] != before

    @cython.cfunc
    def define_pending(self) -> cython.int:
        while self.undefined.size:
            literal: cython.int = pop(self.undefined)
            # A gate that is needed both ways would name its operands for one of them in any case.
            one_way: cython.bint = not self.flags.data[node_of(literal)] & (DEFINED << (literal > 0))
            self.write_conjunction(-self.signed_variable(literal), literal, one_way)
        return 0

    @cython.cfunc
    def write_conjunction(self, escape: cython.int, top: cython.int, merge: cython.bint) -> cython.int:
        """Write clauses for `escape or top`, where `escape` is a CNF literal or 0 for none."""
        circuit: Circuit = self.circuit
        top = self.resolve(top)
        push(self.conjuncts, top)
        while self.conjuncts.size:
            literal: cython.int = self.resolve(pop(self.conjuncts))
            node: cython.int = node_of(literal)
            kind: cython.int = circuit.kinds.data[node]
            if not escape and not self.raise_flag(literal, ASSERTED):
                continue
            self.disjuncts.size = 0
            opens: cython.bint = kind > Kind.INPUT and self.opens(literal, escape, top, merge)
            if opens or (kind > Kind.INPUT and not escape):
                push(self.opened, literal)
                push(self.opened, escape)
            if not opens:
                push(self.disjuncts, literal)
                self.write_disjunction(escape, False, False)
            elif kind != Kind.AND:
                self.write_flat(escape, circuit.definition(literal))
            elif literal > 0:
                self.push_operands(self.conjuncts, node, 1)
            else:
                self.push_operands(self.disjuncts, node, -1, False)
                self.write_disjunction(escape, merge, not escape)
        return 0

    @cython.cfunc
    @cython.exceptval(check=False)
    def opens(
        self, literal: cython.int, escape: cython.int, top: cython.int, merge: cython.bint
    ) -> cython.bint:
        """Whether a conjunct is written out in place rather than named by a variable."""
        node: cython.int = node_of(literal)
        if not escape:
            return not self.variable_of.data[node]
        return literal == top or (
            merge and self.circuit.readers.data[node] <= 1 and not self.variable_of.data[node]
        )

    @cython.cfunc
    def push_operands(
        self, onto: Ints, node: cython.int, sign: cython.int, backwards: cython.bint = True
    ) -> cython.int:
        start: cython.int = self.circuit.starts.data[node]
        end: cython.int = self.circuit.starts.data[node + 1]
        for at in range(start, end):
            push(onto, sign * self.circuit.operands.data[start + end - 1 - at if backwards else at])
        return 0

    @cython.cfunc
    def write_flat(self, escape: cython.int, clauses: Any) -> cython.int:
        """Write flat clauses. One that is a single gate joins the conjuncts, where it may be opened."""
        self.disjuncts.size = 0
        literal: cython.int
        for literal in clauses:
            if literal:
                push(self.disjuncts, literal)
                continue
            if (
                self.disjuncts.size == 1
                and self.circuit.kinds.data[node_of(self.disjuncts.data[0])] > Kind.INPUT
            ):
                push(self.conjuncts, read_by(self.circuit, self.disjuncts.data[0], 1))
            else:
                self.write_disjunction(escape, False, False)
            self.disjuncts.size = 0
        return 0

    @cython.cfunc
    def write_disjunction(self, escape: cython.int, merge: cython.bint, copy: cython.bint) -> cython.int:
        """Write `disjuncts` as one clause. An "or" in it is merged in; with `copy`, even a shared one."""
        self.clause.size = 0
        self.stamp += 1
        at: cython.Py_ssize_t = 0
        while at < self.disjuncts.size:
            literal: cython.int = self.resolve(self.disjuncts.data[at])
            node: cython.int = node_of(literal)
            mark: cython.int = self.stamp if literal > 0 else -self.stamp
            at += 1
            if literal == 1 or self.seen.data[node] == -mark:
                return 0
            if literal == -1 or self.seen.data[node] == mark:
                continue
            self.seen.data[node] = mark
            if (
                merge
                and literal < 0
                and self.circuit.kinds.data[node] == Kind.AND
                and self.merges(node, copy)
            ):
                self.push_operands(self.disjuncts, node, -1, False)
            else:
                push(self.clause, literal)
        return self.write_clause(escape)

    @cython.cfunc
    @cython.exceptval(check=False)
    def merges(self, node: cython.int, copy: cython.bint) -> cython.bint:
        readers: cython.int = self.circuit.readers.data[node]
        size: cython.int = self.circuit.starts.data[node + 1] - self.circuit.starts.data[node]
        if copy and readers < PINNED and self.disjuncts.size + size <= LONGEST_COPY:
            return True
        return readers <= 1 and not self.variable_of.data[node]

    @cython.cfunc
    def write_clause(self, escape: cython.int) -> cython.int:
        if escape:
            push(self.written, escape)
        for at in range(self.clause.size):
            push(self.written, self.cnf_literal(self.clause.data[at]))
        push(self.written, 0)
        self.clauses += 1
        self.costs.data[3 * self.group + 1] += 1
        self.costs.data[3 * self.group + 2] += self.clause.size + (escape != 0)
        if self.clauses > self.most_clauses:
            raise TooManyClauses(self.group)
        if self.written.size > CHUNK:
            self.written.move_to(self.output)
            breathe()
        return 0
