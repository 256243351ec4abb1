"""Clauses, clause-sets and partial assignments. A literal is a non-zero integer, and -x is "not x"."""

from array import array
from collections.abc import Iterable
from typing import Self, TypeAlias

from tollens.base.errors import TollensError
from tollens.cnf.formula import Cnf

Clauses: TypeAlias = Iterable[Iterable[int]]

LARGEST_IN_CNF = 2**31 - 1


def in_order(literals: Iterable[int]) -> list[int]:
    """By variable, and x before -x."""
    return sorted(sorted(literals, reverse=True), key=abs)


class _Literals(frozenset[int]):
    __slots__ = ()

    def __new__(cls, literals: Iterable[int] = ()) -> Self:
        if type(literals) is cls:
            return literals
        if not isinstance(literals, Iterable):
            raise TollensError(f"expected a collection of literals, found {literals!r}")
        literals = list(literals)
        for x in literals:
            if isinstance(x, bool) or not isinstance(x, int) or x == 0:
                raise TollensError(f"a literal is a non-zero integer, not {x!r}")
        return super().__new__(cls, literals)

    @property
    def variables(self) -> frozenset[int]:
        return frozenset(map(abs, self))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({in_order(self)})"


class Clause(_Literals):
    """A set of literals, read as their "or"."""

    __slots__ = ()

    @property
    def is_true(self) -> bool:
        return any(-x in self for x in self)

    @property
    def is_false(self) -> bool:
        return not self

    def subsumes(self, other: Iterable[int]) -> bool:
        return self.issubset(other)

    def resolve(self, other: Iterable[int]) -> "Clause":
        """The resolvent of two clauses that clash in exactly one literal."""
        other = Clause(other)
        clashes = [x for x in self if -x in other]
        if len(clashes) != 1:
            raise TollensError(f"{self} and {other} clash in {len(clashes)} literals, not in exactly one")
        [x] = clashes
        return Clause((self - {x}) | (other - {-x}))


class ClauseSet(frozenset[Clause]):
    """A set of clauses, read as their "and". It drops true clauses, and collapses to an empty one."""

    __slots__ = ()

    def __new__(cls, clauses: Clauses = ()) -> Self:
        if type(clauses) is cls:
            return clauses
        if not isinstance(clauses, Iterable):
            raise TollensError(f"expected a collection of clauses, found {clauses!r}")
        kept = {C for C in map(Clause, clauses) if not C.is_true}
        return super().__new__(cls, [Clause()] if Clause() in kept else kept)

    @property
    def is_true(self) -> bool:
        return not self

    @property
    def is_false(self) -> bool:
        return Clause() in self

    @property
    def literals(self) -> frozenset[int]:
        return frozenset(x for C in self for x in C)

    @property
    def variables(self) -> frozenset[int]:
        return frozenset(map(abs, self.literals))

    @property
    def n(self) -> int:
        """The number of variables."""
        return len(self.variables)

    @property
    def c(self) -> int:
        """The number of clauses."""
        return len(self)

    @property
    def ell(self) -> int:
        """ℓ, the number of literal occurrences."""
        return sum(map(len, self))

    def simplify(self, literal: int) -> "ClauseSet":
        """What is left once the literal is true."""
        return PartialAssignment([literal]) * self

    def candidates(self) -> list[int]:
        """The literals of a shortest clause: every solution makes one of them true."""
        return min(self.as_lists(), key=len, default=[])

    def without_subsumed(self) -> "ClauseSet":
        return ClauseSet(C for C in self if not any(D < C for D in self))

    def as_lists(self) -> list[list[int]]:
        """The clauses in a fixed order."""
        return sorted(map(in_order, self), key=lambda C: [(abs(x), x < 0) for x in C])

    def to_cnf(self) -> Cnf:
        """The way back is `ClauseSet(cnf)`."""
        highest = max(self.variables, default=0)
        if highest > LARGEST_IN_CNF:
            raise TollensError(f"a CNF has no variable beyond {LARGEST_IN_CNF:,}")
        return Cnf(array("i", [x for C in self.as_lists() for x in (*C, 0)]), highest, self.c)

    def __repr__(self) -> str:
        return f"ClauseSet({self.as_lists()})"


class PartialAssignment(_Literals):
    """The set of the literals that it makes true."""

    __slots__ = ()

    def __new__(cls, literals: Iterable[int] = ()) -> Self:
        phi = super().__new__(cls, literals)
        for x in phi:
            if -x in phi:
                raise TollensError(f"an assignment cannot make both {abs(x)} and {-abs(x)} true")
        return phi

    def __mul__(self, F: Clauses) -> ClauseSet:
        """phi * F: satisfied clauses go, and so do false literals."""
        false = {-x for x in self}
        return ClauseSet(C if C.isdisjoint(false) else C - false for C in ClauseSet(F) if C.isdisjoint(self))

    def __matmul__(self, phi: Iterable[int]) -> "PartialAssignment":
        """psi @ phi is psi ∘ phi: first phi, and then psi for the variables that phi leaves open."""
        phi = PartialAssignment(phi)
        return PartialAssignment(phi | {x for x in self if -x not in phi})

    def satisfies(self, F: Clauses) -> bool:
        return (self * F).is_true
