# cython: infer_types=True
"""Finds the parities that a formula implies, however they are spelt.

Some are written out, as all the clauses over one set of variables. Others are made of gates, and show in the
truth table of a window: a clause, and the few variables that are most closely tied to it.
"""

from array import array
from collections.abc import Iterator, Sequence
from typing import Any

import cython
from cython.cimports.libc.stdlib import abs as variable_of
from cython.cimports.tollens.cnf.occurrences import Occurrences, address_of, length

from tollens.cnf.evidence import Parity
from tollens.cnf.formula import Cnf
from tollens.cnf.linear import LinearSystem

LONGEST_CLAUSE = cython.declare(cython.int, 8)  # a parity of n variables takes 2 ** (n - 1) clauses
WIDTH = cython.declare(cython.int, 6)  # of a window: an "xor" of four "nand" gates has six variables
MOST_USES = cython.declare(cython.int, 32)  # a window does not grow from a variable with more
INNER_USES = cython.declare(cython.int, 4)  # of a gate of two operands that has one reader

Clause = tuple[int, ...]


def parities_in_clauses(cnf: Cnf) -> list[Parity]:
    """Each comes with the few clauses that imply it."""
    found = {
        parity[:3]: parity
        for variables, clauses in _alike(cnf).items()
        if len(set(variables)) == len(variables)
        for parity in _written_out(variables, sorted(clauses))
    }
    _Window(cnf, found).slide()
    return list(found.values())


def clauses_written_out(cnf: Cnf) -> int:
    """About how many belong to parities of three or more variables. This is far quicker than finding them."""
    return len(_crowded(cnf, 1))


def _alike(cnf: Cnf) -> dict[Clause, set[Clause]]:
    """Clauses by their variables, where there are enough for a parity with a guard."""
    literals = address_of(cnf.literals)
    alike: dict[Clause, set[Clause]] = {}
    start: cython.Py_ssize_t
    for start in _crowded(cnf, 2):
        clause = tuple(sorted(_clause(literals + start), key=abs))
        alike.setdefault(tuple([abs(each) for each in clause]), set()).add(clause)
    return {variables: clauses for variables, clauses in alike.items() if len(clauses) > 1}


def _crowded(cnf: Cnf, halvings: cython.int) -> list[int]:
    """Where the clauses start that, by a count of hashes, are that part of all over their variables."""
    literals = address_of(cnf.literals)
    mask: cython.size_t = 2 ** (8 * cnf.clauses).bit_length() - 1
    table = bytearray(mask + 1)
    counts: cython.p_uchar = table
    end: cython.Py_ssize_t = len(cnf.literals)
    starts = []
    for is_counted in range(2):
        at: cython.Py_ssize_t = 0
        while at < end:
            size = length(literals + at)
            if 4 - halvings <= size <= LONGEST_CLAUSE:
                count = counts + (_hash(literals + at) & mask)
                if not is_counted:
                    count[0] += count[0] < 255
                elif count[0] >= max(2, 1 << (size - halvings)):
                    starts.append(at)
            at += size + 1
    return starts


@cython.cfunc
@cython.exceptval(check=False)
def _hash(clause: cython.p_int) -> cython.ulonglong:
    """The same for any order, and for any signs of one parity."""
    total: cython.ulonglong = 0
    odd: cython.int = 0
    for literal in clause[: length(clause)]:
        mixed = cython.cast(cython.ulonglong, variable_of(literal)) * cython.cast(cython.uint, 0x9E3779B1)
        total += mixed * (mixed ^ mixed >> 15)
        odd ^= literal < 0
    return total >> 24 ^ odd


@cython.cfunc
def _clause(start: cython.p_int) -> Any:
    return tuple([start[at] for at in range(length(start))])


def _written_out(variables: Clause, clauses: list[Clause]) -> Iterator[Parity]:
    """A clause forbids one assignment. A parity forbids half of all, or half of those with its guard."""
    for odd in False, True:
        half = [clause for clause in clauses if sum([literal < 0 for literal in clause]) % 2 != odd]
        if len(half) == 1 << (len(variables) - 1):
            yield Parity(variables, odd, (), half)
        elif len(variables) > 2 and len(half) >= 1 << (len(variables) - 2):
            for at, variable in enumerate(variables):
                for guard in variable, -variable:
                    guarded = [clause for clause in half if clause[at] == -guard]
                    if len(guarded) == 1 << (len(variables) - 2):
                        others = variables[:at] + variables[at + 1 :]
                        yield Parity(others, odd != (guard > 0), (guard,), guarded)


@cython.final
@cython.cclass
class _Window:
    """Its truth tables have a bit for each assignment. A set of its variables has a bit for each place."""

    index: Occurrences
    found: dict  # type: ignore[type-arg]
    odd: cython.ulonglong[64]  # by set, where its sum is odd
    variables: cython.int[6]
    size: cython.int
    inside: cython.int[192]  # the clauses over its variables
    inside_size: cython.int
    outside: cython.int[192]  # a variable for each clause that has just one outside
    outside_size: cython.int
    _places: Any
    places: cython.p_int  # by variable: its set, or minus the number of clauses that it would bring in

    def __init__(self, cnf: Cnf, found: dict[Any, Parity]) -> None:
        self.index, self.found = Occurrences(cnf, 3), found
        self._places = array("i", [0]) * (cnf.variables + 1)
        self.places = address_of(self._places)
        for chosen in range(64):
            self.odd[chosen] = sum([(int(case & chosen).bit_count() % 2) << case for case in range(64)])

    def slide(self) -> None:
        at: cython.Py_ssize_t = 0
        while at < self.index.size:
            seed = self.index.literals + at
            size = length(seed)
            if size == 3 or (size == 2 and max(self.uses(seed[0]), self.uses(seed[1])) <= INNER_USES):
                self.grow(seed)
                self.read(seed)
                for variable in self.variables[: self.size]:
                    self.places[variable] = 0
            at += size + 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def uses(self, literal: cython.int) -> cython.int:
        starts = self.index.starts + 2 * variable_of(literal)
        return starts[2] - starts[0]

    @cython.cfunc
    @cython.exceptval(check=False)
    def grow(self, seed: cython.p_int) -> cython.void:
        """Each time by the variable that brings in the most clauses."""
        self.size = self.inside_size = self.outside_size = 0
        for literal in seed[: length(seed)]:
            if self.places[variable_of(literal)] <= 0:
                self.admit(variable_of(literal))
        while self.size < WIDTH:
            best: cython.int = 0
            for variable in self.outside[: self.outside_size]:
                if self.places[variable] < self.places[best]:
                    best = variable
            if self.places[best] > -2:
                break
            self.admit(best)
        for variable in self.outside[: self.outside_size]:
            self.places[variable] = max(0, self.places[variable])

    @cython.cfunc
    @cython.exceptval(check=False)
    def admit(self, variable: cython.int) -> cython.void:
        self.variables[self.size], self.places[variable] = variable, 1 << self.size
        self.size += 1
        is_busy: cython.bint = self.uses(variable) > MOST_USES
        # The clauses of a busy variable are met from their other ends.
        for member in self.variables[0 if is_busy else self.size - 1 : self.size - is_busy]:
            if self.uses(member) <= MOST_USES:
                starts = self.index.starts + 2 * member
                for start in self.index.clauses[starts[0] : starts[2]]:
                    self.meet(start, variable)

    @cython.cfunc
    @cython.exceptval(check=False)
    def meet(self, start: cython.int, newest: cython.int) -> cython.void:
        clause = self.index.literals + start
        stranger: cython.int = 0
        is_news: cython.bint = False
        for literal in clause[: length(clause)]:
            is_news |= variable_of(literal) == newest
            if self.places[variable_of(literal)] <= 0:
                if stranger:
                    return
                stranger = variable_of(literal)
        if is_news and stranger and self.outside_size < WIDTH * MOST_USES:
            self.outside[self.outside_size] = stranger
            self.outside_size += 1
            self.places[stranger] -= 1
        elif is_news and not stranger and self.inside_size < WIDTH * MOST_USES:
            self.inside[self.inside_size] = start
            self.inside_size += 1

    @cython.cfunc
    @cython.exceptval(check=False)
    def where(self, literal: cython.int) -> cython.ulonglong:
        table = self.odd[self.places[variable_of(literal)]]
        return table if literal > 0 else ~table

    @cython.cfunc
    @cython.exceptval(check=False)
    def is_fixed(self, table: cython.ulonglong, chosen: cython.int) -> cython.bint:
        """Whether the set has one parity throughout the table."""
        return not table & self.odd[chosen] or not table & ~self.odd[chosen]

    @cython.cfunc
    def read(self, seed: cython.p_int) -> cython.int:
        size = length(seed)
        if self.size <= size:
            return 0
        table: cython.ulonglong = ~self.odd[0]
        for start in self.inside[: self.inside_size]:
            holds: cython.ulonglong = 0
            for literal in self.index.literals[start : start + length(self.index.literals + start)]:
                holds |= self.where(literal)
            table &= holds
        # Fixed sets are closed under addition, so one for each highest place spans them all.
        spent: cython.int = 0
        for place in range(self.size):
            for chosen in range(1 << place, 2 << place):
                if not chosen & spent and self.is_fixed(table, chosen):
                    spent |= 1 << place
                    self.report(table, chosen, 0)
        # A gate that is needed one way only: the clause is its guard, and "both" or "neither".
        pair: cython.int = 3 << size
        if not spent and size == 3 and self.size > 4:
            for literal in seed[:size]:
                guarded = table & ~self.where(literal)
                if self.is_fixed(guarded, pair) and not self.is_fixed(guarded, 1 << size):
                    self.report(guarded, pair, -literal)
        return 0

    @cython.cfunc
    def report(self, table: cython.ulonglong, chosen: cython.int, guard: cython.int) -> cython.int:
        unknowns = sorted([self.variables[place] for place in range(self.size) if chosen >> place & 1])
        key = tuple(unknowns), table & self.odd[chosen] != 0, (guard,) if guard else ()
        if len(unknowns) > 1 and key not in self.found:
            clauses = [_clause(self.index.literals + self.inside[at]) for at in range(self.inside_size)]
            self.found[key] = Parity(key[0], key[1], key[2], clauses)
        return 0


def parities_of_equations(system: LinearSystem) -> list[Parity]:
    """Each modulo 2. "Exactly one" is left out: it is everywhere, and its clauses say far more."""
    switches = {
        column: literal
        for column, bound, literal in system.rungs
        if system.columns[column] == (bound - 1, bound)
    }
    found = []
    for equation in system.equations:
        terms, total, conditions = system.rows[equation.row]
        if _is_exactly_one(system, terms, total):
            continue
        unknowns: set[int] = set()
        for column in [column for column, factor in terms if factor % 2]:
            low, high = system.columns[column]
            if column in switches:
                unknowns ^= {abs(switches[column])}
                total -= low if switches[column] > 0 else high
            elif low == high:
                total -= low
            else:
                unknowns.add(~column)
        guards = tuple(sorted({*conditions, *system.rows[equation.opposite].conditions}))
        found.append(Parity(tuple(sorted(unknowns)), total % 2 == 1, guards, (), equation))
    return found


def _is_exactly_one(system: LinearSystem, terms: Sequence[Any], total: int) -> bool:
    if len(terms) < 3 or any([abs(factor) != 1 or at not in system.variables for at, factor in terms]):  # noqa: C419
        return False
    return total + sum([factor < 0 for _, factor in terms]) in (1, len(terms) - 1)
