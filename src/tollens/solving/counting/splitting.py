# cython: infer_types=True, boundscheck=False, wraparound=False, cdivision=True
"""What is left of a component under the trail, in components that share no variable, each with its key.

A key is a 128-bit hash of the constraints that are left, in which a variable goes by its rank within the
component and a sum by what it still needs. So two components are one to the cache if they differ only in
where they lie, or in how a sum got this far: that makes the search a walk over the sum's decision diagram.

A component's variables and constraints are stretches of two arrays, and its parts are arranged within those
stretches. So memory does not grow with the depth of the search.
"""

from collections.abc import Sequence

import cython
from cython.cimports.cpython.mem import PyMem_Free, PyMem_Realloc
from cython.cimports.tollens.circuit.ints import Ints, push
from cython.cimports.tollens.solving.counting.cache import Key
from cython.cimports.tollens.solving.counting.propagation import (
    HEADER,
    Propagator,
    Row,
    i64,
    is_decided,
    u64,
    zeroed,
)
from cython.cimports.tollens.solving.counting.splitting import (
    Component,
    Member,
    absorb,
    code_of,
    joined,
    mixed,
    trailing_zeros,
)


class Splitter:
    def __init__(self, propagator: Propagator, kinds: Sequence[int]) -> None:
        p = self.p = propagator
        memory = self.memory = []
        size: cython.Py_ssize_t = p.size + 2
        self.variables = cython.cast(cython.p_int, zeroed(memory, 4 * size))
        self.ascending = cython.cast(cython.p_int, zeroed(memory, 4 * size))
        self.present = cython.cast(cython.pointer[u64], zeroed(memory, size // 8 + 8))
        self.members = cython.cast(cython.pointer[Member], zeroed(memory, size * cython.sizeof(Member)))
        self.codes = cython.cast(cython.pointer[Key], zeroed(memory, 2 * size * cython.sizeof(Key)))
        self.residue = cython.cast(
            cython.p_int, zeroed(memory, 4 * (size + p.first_learnt + 3 * p.row_count))
        )
        for at in range(p.size):
            self.variables[at], self.members[at + 1].kind = at + 1, kinds[at]
        for code in range(2 * size):
            self.codes[code].low, self.codes[code].high = (
                mixed(mixed(2 * code + 1)),
                mixed(mixed(2 * code + 2)),
            )
        self.constraints = Ints()
        clause: cython.int = 0
        while clause < p.first_learnt:
            push(self.constraints, clause)
            clause += HEADER + p.arena.data[clause]
        for row in range(p.row_count):
            push(self.constraints, ~row)

    def __dealloc__(self) -> None:
        PyMem_Free(self.components)

    def split(self, whole: Component) -> cython.bint:
        """Push the parts, the largest last. False if a sum is seen to be out of reach."""
        first = self.size
        for variable in self.variables[whole.first_variable : whole.first_variable + whole.variables]:
            self.members[variable].parent, self.members[variable].occurrences = variable, 0
        end = self.join_constraints(cython.address(whole))
        self.group_variables(cython.address(whole))
        possible = self.sign_constraints(end)
        self.arrange(cython.address(whole), first, end)
        self.p.ticks += 16 + whole.variables + whole.constraints + end
        for at in range(first, self.size - 1):
            if self.components[at].variables > self.components[at + 1].variables:
                self.components[at], self.components[at + 1] = self.components[at + 1], self.components[at]
        return possible

    def join_constraints(self, whole: cython.pointer[Component]) -> cython.int:
        """Write those that are still open to `residue`, each as itself, a length and that many literals.

        Gives the end of that. The others move to the front of the stretch.
        """
        p, members, residue = self.p, self.members, self.residue
        values, arena = p.values, p.arena.data
        stretch = self.constraints.data + whole.first_constraint
        end: cython.int = 0
        closed: cython.int = 0
        for constraint in stretch[: whole.constraints]:
            length: cython.int = 0
            root: cython.int = 0
            if constraint >= 0:
                for literal in arena[constraint + HEADER : constraint + HEADER + arena[constraint]]:
                    if values[literal] > 0:
                        length = 0
                        break
                    residue[end + 2 + length] = literal
                    length += not values[literal]
                for literal in residue[end + 2 : end + 2 + length]:
                    root = joined(members, root, literal >> 1)
            elif not is_decided(p.rows + ~constraint):
                row = p.rows + ~constraint
                for at in range(row.start, row.end + 1):
                    if not values[p.terms[at].literal]:
                        root = joined(members, root, p.terms[at].literal >> 1)
                residue[end + 2], length = 2 * root, 1
                p.ticks += 2 * (row.end - row.start)
            if length:
                residue[end], residue[end + 1] = constraint, length
                end += 2 + length
            else:
                stretch[closed] = constraint
                closed += 1
        return end

    def group_variables(self, whole: cython.pointer[Component]) -> cython.int:
        """Give each that is in an open constraint a component and a rank. The others move to the front."""
        if self.size + whole.variables > self.capacity:
            capacity = self.size + whole.variables + self.capacity // 2
            moved = PyMem_Realloc(self.components, capacity * cython.sizeof(Component))
            if not moved:
                raise MemoryError
            self.components, self.capacity = cython.cast(cython.pointer[Component], moved), capacity
        members, present = self.members, self.present
        stretch = self.variables + whole.first_variable
        lowest, highest = self.p.size, cython.cast(cython.int, 0)
        settled: cython.int = 0
        variable: cython.int
        for variable in stretch[: whole.variables]:
            if members[variable].occurrences:
                present[variable >> 6] |= cython.cast(u64, 1) << (variable & 63)
                lowest, highest = min(lowest, variable), max(highest, variable)
            else:
                stretch[settled] = variable
                settled += 1
        self.settled = settled
        done: cython.int = 0
        for word in range(lowest >> 6, (highest >> 6) + 1):
            bits, present[word] = present[word], 0
            while bits:
                variable = self.ascending[done] = 64 * word + trailing_zeros(bits)
                bits &= bits - 1
                done += 1
                member = members + variable
                if member.parent == variable:
                    member.component = self.size
                    self.components[self.size] = Component(0, 0, 0, 0, Key(0, 0))
                    self.size += 1
                member.component = members[member.parent].component
                part = self.components + member.component
                member.rank = part.variables
                part.variables += 1
                if member.kind != 1:  # the constraints tell that the variable is there
                    absorb(cython.address(part.key), self.codes[2 * member.rank], 1 + member.kind)
        return 0

    def sign_constraints(self, end: cython.int) -> cython.bint:
        """Add each open constraint to the key of its component."""
        residue = self.residue
        possible: cython.bint = True
        at: cython.int = 0
        while at < end:
            key = Key(0, 0)
            if residue[at] >= 0:
                for literal in residue[at + 2 : at + 2 + residue[at + 1]]:
                    code = code_of(self, literal)
                    key.low += code.low
                    key.high += code.high
            elif not self.sign_row(self.p.rows + ~residue[at], cython.address(key)):
                possible = False
            part = self.components + self.members[residue[at + 2] >> 1].component
            absorb(cython.address(part.key), key, 0)
            part.constraints += 1
            at += 2 + residue[at + 1]
        return possible

    def sign_row(self, row: cython.pointer[Row], key: cython.pointer[Key]) -> cython.bint:
        """It is divided by the common factor of its weights, so binary numbers leave only their carry."""
        terms, values = self.p.terms, self.p.values
        divisor: i64 = 1 if row.modulus else 0
        for at in range(row.end - 1, row.start - 1, -1):
            if divisor == 1:
                break
            if not values[terms[at].literal] and terms[at].weight != divisor:
                divisor = _gcd(terms[at].weight, divisor)
        for at in range(row.start, row.end):
            if values[terms[at].literal]:
                continue
            code, weight = code_of(self, terms[at].literal), terms[at].weight
            if weight == divisor:
                key.low += code.low
                key.high += code.high
            else:
                absorb(key, code[0], weight if divisor == 1 else weight // divisor)
        low, high = max(row.low, row.least) - row.least, min(row.high, row.most) - row.least
        if divisor > 1:
            low, high = (low + divisor - 1) // divisor, high // divisor
        if row.modulus:  # no other row has a negative bound
            low, high = -row.modulus, (row.low + row.modulus - row.least % row.modulus) % row.modulus
        elif low > high:
            low, high = 1, 0
        # No variable has the last two ranks, so their codes are free to stand for other things.
        spare = self.codes + 2 * self.p.size
        absorb(key, spare[0], low)
        absorb(key, spare[1], high)
        absorb(
            key, spare[2 + (values[row.holds] > 0)] if values[row.holds] else code_of(self, row.holds)[0], 0
        )
        return low <= high or values[row.holds] <= 0

    def arrange(self, whole: cython.pointer[Component], first: cython.int, end: cython.int) -> cython.void:
        """Give each part its stretches, with the variables ascending."""
        variables_end = whole.first_variable + whole.variables
        constraints_end = whole.first_constraint + whole.constraints
        for index in range(first, self.size):
            part = self.components + index
            variables_end -= part.variables
            part.first_variable, part.first_constraint = variables_end, constraints_end
            constraints_end -= part.constraints
        for variable in self.ascending[: whole.variables - self.settled]:
            member = self.members + variable
            self.variables[self.components[member.component].first_variable + member.rank] = variable
        at: cython.int = 0
        while at < end:
            part = self.components + self.members[self.residue[at + 2] >> 1].component
            part.first_constraint -= 1
            self.constraints.data[part.first_constraint] = self.residue[at]
            at += 2 + self.residue[at + 1]


@cython.cfunc
@cython.exceptval(check=False)
def _gcd(a: i64, b: i64) -> i64:
    while b:
        a, b = b, a % b
    return a
