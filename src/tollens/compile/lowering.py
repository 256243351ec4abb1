"""From an expanded model to clauses, a step at a time."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from math import prod
from typing import TYPE_CHECKING

from tollens.base.deep import recursive
from tollens.base.errors import TollensError
from tollens.base.growing import since
from tollens.base.limits import Limits
from tollens.circuit.distribute import Distributor, TooLarge
from tollens.circuit.gates import TRUE
from tollens.circuit.terms import Deduction, Term
from tollens.circuit.tseitin import Encoder, TooManyClauses
from tollens.cnf.names import Named
from tollens.compile.declarations import Declaration, inputs_of, spelling_of
from tollens.compile.encodings import MODEST_DOMAIN, MOST_ORDER_CLAUSES
from tollens.compile.expansion import Expansion
from tollens.compile.integers import planning
from tollens.compile.integers.derived import as_integer
from tollens.compile.integers.integer import Use
from tollens.compile.integers.variable import Variable
from tollens.compile.traversal import literals_of, whole
from tollens.compile.values import Bit, Compiled, is_constant

if TYPE_CHECKING:
    from tollens.compile.integers.rows import RowWriter

ENCODINGS = ("tseitin", "polarity", "distribute")


class Lowering:
    """It owns its expansion: the variables' domains are narrowed, and their encodings chosen, in place.

    Without `asserted`, the model's constraints are not written but kept in `constraints`, one clause
    over gates for each, and nothing is concluded from them. Only the domains are then required.

    With `native`, wide integers, long sums, resources and circuits get no clauses, but only `rows`.
    """

    @recursive
    def __init__(
        self,
        expansion: Expansion,
        encoding: str = "polarity",
        *,
        asserted: bool = True,
        native: bool = False,
    ) -> None:
        self.expansion = expansion
        self.build = build = expansion.build
        build.native = native
        self.circuit = circuit = build.circuit
        self.encoder = Encoder(circuit, encoding == "tseitin", build.limits.clauses)
        self.constraints: list[list[int]] = []
        self._rewrite = Distributor(circuit, build.limits.distribution) if encoding == "distribute" else None
        self._atoms_noted = self._declarations_numbered = self._domains_refused = 0
        self._causes: list[tuple[int, int]] = []
        if asserted:
            self._causes = planning.narrow(build, circuit.required_units() if build.atoms else ())
        else:
            self.constraints = circuit.required_clauses()
            self.encoder.skip(len(self.constraints))
        self._note_uses()
        if expansion.objective:
            as_integer(build, expansion.objective.cost).use(Use.BOUNDS)
        planning.fit_order_encoding(build, list(_integers(expansion.declarations)), MOST_ORDER_CLAUSES)

    @property
    def literals(self) -> "array[int]":
        """Every clause so far, each ended by 0."""
        return self.encoder.output

    @property
    def mostly_long_ladders(self) -> bool:
        """Whether most clauses come from the order encodings of wide integers."""
        wide = [cell for cell in _integers(self.expansion.declarations) if cell.size > MODEST_DOMAIN]
        ordered = sum([cell.order_clauses for cell in wide if cell.encoded and cell.encoding == "order"])
        return 2 * ordered > self.encoder.clauses

    def narrowing(self) -> tuple[Iterator[Deduction], dict[Term, Sequence[int]]]:
        """How domains were narrowed, and the narrowed domains that the clauses take for granted."""
        cells = [cell for cell in _integers(self.expansion.declarations) if cell.values is not cell.declared]
        return planning.deductions(self.build, self._causes), {cell.term: cell.values for cell in cells}

    def _note_uses(self) -> None:
        for atom in since(self.build.atoms, self._atoms_noted).values():
            atom.note_uses()
        self._atoms_noted = len(self.build.atoms)

    @recursive
    def catch_up(self, encode: str = "used") -> None:
        """Write the clauses for all that is new. Declared variables are numbered first, in their order.

        Integers are encoded if they are "used" by a constraint or claim, only if "needed", or "all".
        """
        self._note_uses()
        for declaration in self.expansion.declarations[self._declarations_numbered :]:
            self.encoder.charge_to(declaration.group)
            try:
                self._number(declaration, encode)
            except (TollensError, MemoryError) as error:
                raise self._placed(error, declaration.group) from None
        self._declarations_numbered = len(self.expansion.declarations)
        for group in self.expansion.empty_domains[self._domains_refused :]:
            self.circuit.require([], group)
        self._domains_refused = len(self.expansion.empty_domains)
        self.implying([])

    def _number(self, declaration: Declaration, encode: str) -> None:
        cells = declaration.cells
        if cells and isinstance(cells[0], Variable):
            cells = due = [
                c for c in _integers([declaration]) if encode == "all" or (encode == "used" and c.used)
            ]
            self.build.check_gates(
                sum([c.size for c in due if not c.encoded and c.encoding in ("direct", "order")])
            )
        for cell in cells:
            self.encoder.numbered(inputs_of(cell))

    @recursive
    def implying(self, literals: Iterable[int], group: int | None = None) -> list[int]:
        """For each literal of the circuit a CNF literal that implies it, and can be true whenever it is."""
        try:
            self._note_uses()
            if group is not None:
                self.encoder.charge_to(group)
            result = self.encoder.implying(literals)
            self.encoder.catch_up(self._rewrite)
        except TooManyClauses as error:
            message = f"the model takes more than {self.build.limits.clauses:,} clauses"
            raise TollensError(
                message, self.expansion.origins.sites[error.group].span, Limits.hint("clauses")
            ) from None
        except TooLarge as error:
            message = f"distributing this gives more than {self.build.limits.distribution:,} literals"
            hint = "use --encoding tseitin, which adds helper variables and stays small"
            raise TollensError(message, self.expansion.origins.sites[error.group].span, hint) from None
        except (TollensError, MemoryError) as error:
            at = self.encoder.requirement_behind(self.encoder.clauses)
            raise self._placed(
                error, self.circuit.group_of(at) if at < self.circuit.requirements else group
            ) from None
        return result

    def _placed(self, error: TollensError | MemoryError, group: int | None) -> TollensError:
        error.__traceback__ = error.__context__ = None  # lets go of the clauses in the making
        placed = (
            error if isinstance(error, TollensError) else TollensError("out of memory while encoding this")
        )
        if placed.span is None and group is not None:
            placed.span = self.expansion.origins.sites[group].span
        return placed

    def equivalent(self, literals: Sequence[int]) -> list[int]:
        """For each literal of the circuit a CNF literal that is true exactly when it is."""
        return self.implying([*literals, *[-literal for literal in literals]])[: len(literals)]

    @cached_property
    def rows(self) -> "RowWriter":
        from tollens.compile.integers.rows import RowWriter

        return RowWriter(self.build, self.encoder, self.equivalent)

    @recursive
    def write_rows(self) -> None:
        self.rows.catch_up(_integers(self.expansion.declarations))

    def logical_variables(self, fixed: Iterable[int]) -> bytes:
        """A 1 at each CNF variable that is fixed, or is part of the model's logic and not of an encoding."""
        cells = [cell for declared in self.expansion.declarations for cell in declared.cells]
        flags = [cell.literal for cell in cells if isinstance(cell, Bit)]
        return bytes(self.encoder.variables_over(flags, {*self.rows.system.flags, *map(abs, fixed)}))

    def names(self, declarations: Iterable[Declaration] | None = None) -> list[Named]:
        chosen = self.expansion.declarations if declarations is None else declarations
        numbered = self.encoder.numbered
        return [
            Named(name, axes, [spelling_of(cell, numbered) for cell in cells])
            for name, axes, cells, _ in chosen
        ]

    def shown_declarations(self) -> list[Declaration]:
        shown = self.expansion.shown
        return [
            declared for declared in self.expansion.declarations if shown is None or declared.name in shown
        ]

    def shown_formulas(self) -> list[Compiled]:
        """The values of the shown names that are not variables."""
        variables = {declaration.name for declaration in self.expansion.declarations}
        return [value for name, value in (self.expansion.shown or {}).items() if name not in variables]

    @recursive
    def projection(self, set_free_aside: bool = False) -> tuple[list[int], int]:
        """The CNF variables that tell solutions apart.

        Shown integers that no clause mentions may be set aside. Then the second result is the number of ways
        to give them values; otherwise it is 1.
        """
        literals = [literal for value in self.shown_formulas() for literal in self._key(value)]
        keys = self.equivalent(
            [literal for literal in literals if abs(self.circuit.resolve(literal)) != TRUE]
        )
        declarations = self.shown_declarations()
        free = {cell for cell in _integers(declarations) if set_free_aside and not cell.encoded}
        inputs = [inputs_of(cell) for declared in declarations for cell in declared.cells if cell not in free]
        keys += self.implying([literal for cell in inputs for literal in cell])
        return sorted({abs(key) for key in keys}), prod([cell.size for cell in free])

    def _key(self, value: Compiled) -> Iterator[int]:
        """Literals that differ exactly when the value does."""
        circuit = self.circuit
        for part in () if is_constant(value) else whole(value).walk():
            yield circuit.all_of(part.present)
            yield (defined := circuit.all_of(part.defined))
            for bit in literals_of(part, lambda number: as_integer(self.build, number).binary()[1]):
                yield circuit.both(defined, bit)


def _integers(declarations: Iterable[Declaration]) -> Iterator[Variable]:
    for declaration in declarations:
        if declaration.cells and isinstance(declaration.cells[0], Variable):
            yield from declaration.cells  # type: ignore[misc]
