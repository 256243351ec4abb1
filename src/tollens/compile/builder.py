"""What the parts of one compilation share."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from itertools import count
from typing import Any, Protocol, TypeAlias, TypeVar

from tollens.base.errors import Notice, Span, TollensError
from tollens.base.limits import Limits
from tollens.circuit.gates import FALSE, TRUE, Circuit
from tollens.circuit.terms import Term
from tollens.compile.encoders.counting import Counter
from tollens.compile.encoders.whole_sums import WholeSums
from tollens.compile.encodings import MOST_UNARY_VALUES, Encodings

T = TypeVar("T")

# What a gate says: whether it is an equation, the literal that says it, and then either a `Linear` that is 0
# or not negative, or some literals and how many of them hold at least.
Meaning: TypeAlias = tuple[bool, int, Any]


class Atom:
    """A constraint on integers. A literal stands in for it until the encodings are chosen."""

    build: Builder
    is_required = False  # known before it is lowered

    def narrow(self, holds: bool) -> bool:
        """Narrow the variables, given that the atom is required to be `holds`. Tells whether any changed."""
        return False

    def relation(self) -> Term:
        """The atom as the checker of `narrow` reads it."""
        raise NotImplementedError

    def note_uses(self) -> None:
        """Tell the integers which views `lower` will want."""
        raise NotImplementedError

    def lower(self) -> int:
        raise NotImplementedError


class Narrowable(Protocol):
    """What narrowing needs of an integer."""

    @property
    def term(self) -> Term: ...

    def refresh(self) -> None: ...


class Builder:
    def __init__(self, encodings: Encodings, limits: Limits) -> None:
        self.circuit = Circuit()
        self.encodings = encodings
        self.limits = limits
        self.at: Span | None = None  # the expression in hand, for errors and warnings
        self.notices: dict[Span | None, Notice] = {}
        self.atoms: dict[int, Atom] = {}  # by the literal that stands in for each
        self.comparisons: dict[tuple[Any, ...], int] = {}  # the stand-ins for linear constraints
        self.meanings: dict[int, Meaning] = {}  # of the gates that are linear constraints
        # For algebra.py: each operation on words, and each division, as an operator, operands and results.
        self.arithmetic: list[tuple[Any, ...]] = []
        self.derived: list[Narrowable] = []  # each after its operands
        self.narrowed: list[tuple[Narrowable, Sequence[int]]] = []  # each new domain of a variable
        self.native = False  # whether wide integers and long sums are left to the linear reasoner
        self.native_views = 0  # how many literals have been made for such integers
        self.native_atoms: list[Atom] = []  # the global constraints that are left to it
        self.cells = 0  # of all declared variables
        self.encoded = 0  # how many integer variables have been given inputs
        self.serials = count()
        self.widest_order = MOST_UNARY_VALUES  # integers with more values do not get the order encoding
        self.whole_sums: WholeSums | None = None  # when the clauses are for the counter
        self.symbols: list[str] = []
        self._codes: dict[str, int] = {}
        self._shared: dict[Hashable, Any] = {}

    def shared(self, make: Callable[..., T], *arguments: Hashable) -> T:
        """`make(self, *arguments)`, made once: structural hashing for what is larger than a gate."""
        key = make, arguments
        made: T | None = self._shared.get(key)
        if made is None:
            made = self._shared[key] = make(self, *arguments)
        return made

    def has_made(self, make: Callable[..., object], *arguments: Hashable) -> bool:
        return (make, arguments) in self._shared

    def stand_in(self, atom: Atom) -> int:
        literal = self.circuit.later(atom.lower)
        self.atoms[literal] = atom
        return literal

    def at_least(self, literals: Sequence[int], least: int) -> int:
        if TRUE in literals or FALSE in literals:
            least -= literals.count(TRUE)
            literals = [literal for literal in literals if abs(literal) != TRUE]
        literals = tuple(literals)
        whole = self.whole_sums
        if (
            whole
            and 1 < least < len(literals)
            and (kept := whole.within([(1, each) for each in literals], least))
        ):
            return kept
        return self.meaning(self.shared(_counter, literals).at_least(least), (literals, least))

    def meaning(self, literal: int, quantity: Any, is_zero: bool = False) -> int:
        """Note what a literal says, for the reasoners, and give it back."""
        self.meanings[abs(literal)] = is_zero, literal, quantity
        return literal

    def code_of(self, symbol: str) -> int:
        if symbol not in self._codes:
            self._codes[symbol] = len(self.symbols)
            self.symbols.append(symbol)
        return self._codes[symbol]

    def warn(self, message: str, hint: str | None = None) -> None:
        self.notices.setdefault(self.at, Notice(message, self.at, hint))

    def too_many_turns(self, span: Span) -> TollensError:
        message = f"the loops and calls take more than {self.limits.expansion:,} turns"
        return TollensError(message, span, Limits.hint("expansion"))

    def too_many_constraints(self, span: Span) -> TollensError:
        message = f"the model has more than {self.limits.clauses:,} constraints"
        return TollensError(message, span, Limits.hint("clauses"))

    def check_width(self, bits: int) -> None:
        if bits > self.limits.integer_bits:
            message = f"this number takes more than {self.limits.integer_bits:,} bits"
            raise TollensError(message, hint=Limits.hint("integer_bits"))

    def check_gates(self, coming: int = 0) -> None:
        """Before work that makes about this many gates, so that it is refused before it fills the memory."""
        if len(self.circuit) + coming > self.limits.gates:
            raise TollensError(
                f"the model takes more than {self.limits.gates:,} gates", hint=Limits.hint("gates")
            )

    def check_length(self, items: int) -> None:
        if items > self.limits.variables:
            raise TollensError(
                f"this has more than {self.limits.variables:,} items", hint=Limits.hint("variables")
            )


def _counter(build: Builder, literals: tuple[int, ...]) -> Counter:
    return Counter(build.circuit, literals, build.encodings)
