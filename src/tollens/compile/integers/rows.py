"""The linear constraints behind the clauses, as rows for the engine's reasoners.

The encoder tells under which condition it wrote each gate out, and the builder knows which gates are sums. A
wide integer becomes a column, tied to whichever of its views the clauses use. When the model is lowered
natively some constraints have no clauses, and then the rows must define each column in full.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import TypeAlias

from tollens.circuit.gates import TRUE
from tollens.circuit.tseitin import Encoder
from tollens.cnf.linear import Amount, LinearSystem, Resource, Row, Rung
from tollens.compile.builder import Atom, Builder
from tollens.compile.encodings import DEEPEST_CHEAP_TOTALIZER
from tollens.compile.integers.derived import Maximum, Selection, Sum, Unsigned, as_integer
from tollens.compile.integers.global_atoms import Hamiltonian
from tollens.compile.integers.integer import Integer
from tollens.compile.integers.linear import Linear
from tollens.compile.integers.products import Division, Quotient, Remainder
from tollens.compile.integers.scheduling import Cumulative
from tollens.compile.integers.variable import Variable

Form: TypeAlias = dict[int, int]  # coefficients by column, and a constant under ONE
ONE = -1
MOST_SPLITS = 3


class RowWriter:
    def __init__(
        self, build: Builder, encoder: Encoder, equivalent: Callable[[Sequence[int]], list[int]]
    ) -> None:
        self.system = LinearSystem()
        self._build = build
        self._encoder = encoder
        self._equivalent = equivalent
        self._written = 0  # how far the encoder's record has been read
        self._literals: dict[int, int] = {}  # in the CNF, by node
        self._forms: dict[Integer, Form] = {}
        self._columns: dict[Integer, int] = {}
        self._rungs: dict[Integer, dict[int, int]] = {}  # by bound, a CNF literal
        self._tied: dict[Integer, tuple[int, int, bool, int]] = {}  # how much of each view has been
        self._native_views = self._native_atoms = -1  # how many there were when they were last tied
        self._unbounded: dict[
            int, Maximum
        ] = {}  # by column: those that nothing yet keeps from being too large
        self._own_rows: set[Row] = set()  # that keep a maximum above its operands
        self._rows_seen = 0

    def catch_up(self, variables: Iterable[Integer]) -> None:
        """Naming a term's literal may write more gates out, so this goes on until there are none."""
        build, encoder = self._build, self._encoder
        is_tied = build.native and self._native_views == build.native_views
        if is_tied and not encoder.conditions_of(build.meanings, self._written):
            return
        integers = [each for each in (*variables, *build.derived) if isinstance(each, Integer)]
        for atom in build.native_atoms[max(0, self._native_atoms) :]:
            self._add_global(atom)
        self._native_atoms = len(build.native_atoms)
        while True:
            start, self._written = self._written, self._encoder.written_out
            found = self._encoder.conditions_of(self._build.meanings, start)
            unconditional = {literal for literal, escape in found if not escape}
            for literal, escape in found:
                if not escape or literal not in unconditional:
                    self._state(literal, [-escape] if escape else [])
            if self._written < self._encoder.written_out:
                continue
            self._native_views, columns = build.native_views, len(self._columns)
            for integer in integers:
                if integer.is_native and any(integer.views()):
                    self.column(integer)
                elif integer.size > 2 and integer not in self._forms:
                    self._relate_views(integer)
            for integer in list(self._columns):
                self._tie(integer)
            self._bound_maxima()
            if (self._written, self._native_views, columns) == (
                encoder.written_out,
                build.native_views,
                len(self._columns),
            ):
                return

    def _state(self, literal: int, conditions: Sequence[int]) -> None:
        is_zero, stated, meaning = self._build.meanings[abs(literal)]
        if is_zero and literal != stated:
            return
        if isinstance(meaning, Linear):
            form = self.form(meaning)
        else:
            literals, least = meaning
            self._name(literals)
            form = _sum([(1, self._flag(each)) for each in literals], -least)
        first = len(self.system.rows)
        if is_zero:
            self._zero(form, conditions)
        else:
            self._not_negative(form if literal == stated else _sum([(-1, form)], -1), conditions)
        if not isinstance(meaning, Linear) and min(least, len(literals) - least) <= DEEPEST_CHEAP_TOTALIZER:
            self.system.idle.update(range(first, len(self.system.rows)))

    def aim_at(self, cost: Linear) -> tuple[Form, int]:
        """The cost over the columns, and a new column that is never below it."""
        form, (low, high) = self.form(cost), cost.bounds()
        column = self.system.add_column(low, high)
        terms = tuple(sorted([(each, factor) for each, factor in form.items() if each != ONE and factor]))
        self.system.objective = len(self.system.rows), column
        self.system.rows.append(Row((*terms, (column, -1)), -form[ONE]))
        self._native_views = -1
        return form, column

    def column(self, integer: Integer) -> int:
        """One that is the integer's own, even if the rows have no need of that."""
        form = self._form(integer)
        if integer not in self._columns:
            self._columns[integer] = self.system.add_column(integer.low, integer.high)
            self._zero(_sum([(1, {self._columns[integer]: 1}), (-1, form)]))
        return self._columns[integer]

    @property
    def columns(self) -> Mapping[Integer, int]:
        return self._columns

    def _add_global(self, atom: Atom) -> None:
        if isinstance(atom, Hamiltonian):
            self.system.circuits.append([[self._arc(gate) for gate in row] for row in atom.arcs])
        elif isinstance(atom, Cumulative) and atom.tasks:
            tasks = [
                (self._amount(t.start), self._amount(t.duration), self._amount(t.need)) for t in atom.tasks
            ]
            self.system.resources.append(Resource(tasks, self._amount(atom.capacity)))

    def _arc(self, gate: int) -> int | None:
        form = self._flag(gate)
        if ONE not in form:
            return next(iter(form))
        if form == {ONE: 0}:
            return None
        column = self.system.add_column(0, 1)
        self._zero(_sum([(1, {column: 1}), (-1, form)]))
        return column

    def _amount(self, linear: Linear) -> Amount:
        linear = linear.unfixed()
        if not linear.terms:
            return 2 * self.system.zero, linear.constant
        return 2 * self.column(as_integer(self._build, linear - linear.constant)), linear.constant

    def _bound_maxima(self) -> None:
        """A maximum is no less than each operand. Only if a row wants it large must it be one of them."""
        system = self.system
        wanted = {
            column
            for row in system.rows[self._rows_seen :]
            if row not in self._own_rows
            for column, factor in row.terms
            if factor < 0
        }
        wanted |= {
            view >> 1
            for each in system.resources
            for task in (*each.tasks, [each.capacity])
            for view, _ in task
        }
        self._rows_seen = len(system.rows)
        for column in sorted(wanted.intersection(self._unbounded)):
            operands = self._unbounded.pop(column).operands
            choices = self._build.circuit.inputs(len(operands))
            self._build.circuit.require(choices, 0)
            for choice, operand in zip(choices, operands, strict=True):
                self._not_negative(
                    _sum([(-1, {column: 1}), (1, self._form(operand))]), [self._literal(choice)]
                )
            self._native_views = -1

    def form(self, linear: Linear) -> Form:
        self._name([bit for term in linear.terms if type(term) is Unsigned for bit in term.binary()[1]])
        return _sum([(factor, self._form(term)) for term, factor in linear.terms.items()], linear.constant)

    def _not_negative(self, form: Form, conditions: Sequence[int] = ()) -> None:
        terms = {column: -factor for column, factor in form.items() if column != ONE}
        self.system.add_row(terms, form.get(ONE, 0), conditions)

    def _zero(self, form: Form, conditions: Sequence[int] = ()) -> None:
        terms = {column: -factor for column, factor in form.items() if column != ONE}
        self.system.add_equation(terms, form.get(ONE, 0), conditions)

    def _name(self, gates: Iterable[int]) -> None:
        """Ahead of `_literal`, since the encoder is far quicker with many at once."""
        nodes = map(abs, map(self._build.circuit.resolve, gates))
        if new := [node for node in nodes if node != TRUE and node not in self._literals]:
            self._literals.update(zip(new, self._equivalent(new), strict=True))

    def _literal(self, gate: int) -> int:
        if abs(gate) not in self._literals:
            [self._literals[abs(gate)]] = self._equivalent([abs(gate)])
        return self._literals[gate] if gate > 0 else -self._literals[-gate]

    def _flag(self, gate: int) -> Form:
        gate = self._build.circuit.resolve(gate)
        if abs(gate) == TRUE:
            return {ONE: int(gate == TRUE)}
        literal = self._literal(gate)
        column = self.system.flag(abs(literal))
        return {column: 1} if literal > 0 else {column: -1, ONE: 1}

    def _form(self, integer: Integer) -> Form:
        if integer not in self._forms:
            self._forms[integer] = self._new_form(integer)
        return self._forms[integer]

    def _new_form(self, integer: Integer) -> Form:
        if isinstance(integer, Sum):
            return self.form(integer.linear)
        if type(integer) is Unsigned and integer.size == 2:
            return self._flag(integer.binary()[1][0])
        if integer.size <= 2 or isinstance(integer, Unsigned):
            self._forms[integer] = form = self._weighted(integer)
            self._divide(integer)
            return form
        if isinstance(integer, Selection):
            self._name(integer.conditions)
            cases = [self._flag(condition) for condition in integer.conditions]
            self._zero(_sum([(1, case) for case in cases], -1))
            if all(operand.size == 1 for operand in integer.operands):
                return _sum(zip([operand.low for operand in integer.operands], cases, strict=True))
        self._columns[integer] = column = self.system.add_column(integer.low, integer.high)
        self._forms[integer] = form = {column: 1}
        self._define(integer, form)
        return form

    def _weighted(self, integer: Integer) -> Form:
        constant, addends = integer.weighted()
        return _sum([(weight, self._flag(gate)) for weight, gate in addends], constant)

    def _define(self, integer: Integer, form: Form) -> None:
        """What is linear about a derived integer. The clauses say the rest."""
        if isinstance(integer, Maximum):
            for difference in [_sum([(1, form), (-1, self._form(operand))]) for operand in integer.operands]:
                first = len(self.system.rows)
                self._not_negative(difference)
                if all(factor <= 0 for column, factor in difference.items() if column not in (ONE, *form)):
                    self._own_rows.update(self.system.rows[first:])
            if self._build.native:
                self._unbounded[self._columns[integer]] = integer
        elif isinstance(integer, Selection):
            cases = list(zip(map(self._flag, integer.conditions), integer.operands, strict=True))
            self._not_negative(_sum([(1, form), *[(-operand.low, case) for case, operand in cases]]))
            self._not_negative(_sum([(-1, form), *[(operand.high, case) for case, operand in cases]]))
            for condition, operand in zip(integer.conditions, integer.operands, strict=True):
                if operand.size > 1 and (gate := self._build.circuit.resolve(condition)) != -TRUE:
                    conditions = [] if gate == TRUE else [self._literal(gate)]
                    self._zero(_sum([(1, form), (-1, self._form(operand))]), conditions)
        elif self._build.native and not integer.is_native and not _divides_by_constant(integer):
            # The clauses decide its value, so the column is tied to a whole view.
            if isinstance(integer, Variable) and integer.encoding != "binary":
                self._equivalent(integer.inputs())
            else:
                integer.weighted()
        self._divide(integer)

    def _divide(self, integer: Integer) -> None:
        if _divides_by_constant(integer):
            dividend, divisor = integer.operands
            quotient, remainder = (
                self._build.shared(kind, integer.operands) for kind in (Quotient, Remainder)
            )
            parts = [(divisor.low, quotient), (1, remainder), (-1, dividend)]
            self._zero(_sum([(factor, self._form(part)) for factor, part in parts]))

    def _relate_views(self, integer: Integer) -> None:
        """For an integer that is no term, though its literals may be."""
        values, flags = self._one_value(integer), self.system.flags
        bounds = sum([self._encoder.variable(gate) in flags for gate in integer.views()[0].values()])
        if bounds and bounds + len(values) > 1 and not isinstance(integer, Sum):
            self._form(integer)

    def _one_value(self, integer: Integer) -> list[tuple[int, Form]]:
        """The values that the clauses speak of, each with its flag."""
        used = [(value, gate) for value, gate in integer.views()[1].items() if self._is_used(gate)]
        self._name([gate for _, gate in used] if len(used) > 1 else ())
        flags = [(value, self._flag(gate)) for value, gate in sorted(used)] if len(used) > 1 else []
        if flags:
            (self._zero if len(flags) == integer.size else self._not_negative)(
                _sum([(-1, flag) for _, flag in flags], 1)
            )
        return flags

    def _is_used(self, gate: int) -> bool:
        return abs(gate) == TRUE or bool(self._encoder.variable(gate))

    def _tie(self, integer: Integer) -> None:
        bounds, equalities, weighted = integer.views()
        if len(equalities) <= MOST_SPLITS < integer.size and not self._build.native:
            for value in [*equalities, *_few_holes(integer)]:
                self._split(integer, value)
            bounds = integer.views()[0]
        rungs, column = self._rungs.setdefault(integer, {}), self._columns[integer]
        new = {bound: gate for bound, gate in bounds.items() if bound not in rungs and self._is_used(gate)}
        self._name(new.values())
        for bound, gate in new.items():
            if abs(gate) != TRUE:
                rungs[bound] = self._literal(gate)
                self.system.rungs.append(Rung(column, bound, rungs[bound]))
                if not integer.may_be(bound - 1):  # below a hole
                    below = integer.values[bisect_left(integer.values, bound) - 1]
                    self.system.rungs.append(Rung(column, below + 1, rungs[bound]))
        flagged = sorted([bound for bound, literal in rungs.items() if abs(literal) in self.system.flags])
        state = len(rungs), len(equalities), weighted, len(flagged)
        if state == self._tied.get(integer):
            return
        self._tied[integer] = state
        form, low, high = {column: 1}, integer.low, integer.high
        first = len(self.system.rows)
        values = self._one_value(integer)
        if values:
            self._not_negative(_sum([(1, form), *[(low - value, flag) for value, flag in values]], -low))
            self._not_negative(_sum([(-1, form), *[(value - high, flag) for value, flag in values]], high))
        if len(values) == integer.size:
            self._zero(_sum([(-1, form), *[(value - low, flag) for value, flag in values]], low))
            for bound in flagged:
                above = [(1, flag) for value, flag in values if value >= bound]
                self._zero(_sum([(-1, self._flag(bounds[bound])), *above]))
        elif flagged:
            self._tie_ladder(form, [low, *flagged, high + 1], [self._flag(bounds[each]) for each in flagged])
        if integer.is_native or len(rungs) == integer.size - 1:  # its rungs say it all
            self.system.idle.update(range(first, len(self.system.rows)))
        if weighted and (integer.is_native or (len(values) < integer.size and len(rungs) < integer.size - 1)):
            self._zero(_sum([(-1, form), (1, self._weighted(integer))]))

    def _split(self, integer: Integer, value: int) -> None:
        """To differ from a value is to be above it or below it. The linear program tries each."""
        for sign, gate in (1, integer.at_least(value + 1)), (-1, -integer.at_least(value)):
            if abs(gate) != TRUE:
                self._not_negative(
                    {self._columns[integer]: sign, ONE: -sign * value - 1}, [self._literal(gate)]
                )

    def _tie_ladder(self, form: Form, steps: Sequence[int], flags: Sequence[Form]) -> None:
        """Bound propagation has the rungs.

        The linear program needs rows for those that are terms themselves.
        """
        gaps = [above - below for below, above in pairwise(steps)]
        self._not_negative(_sum([(1, form), *zip([-gap for gap in gaps], flags, strict=False)], -steps[0]))
        self._not_negative(_sum([(-1, form), *zip(gaps[1:], flags, strict=True)], steps[1] - 1))
        for lower, higher in pairwise(flags):
            self._not_negative(_sum([(1, lower), (-1, higher)]))


def _few_holes(integer: Integer) -> list[int]:
    """The values that a rule such as `x != 5` has taken out of its range."""
    if not 0 < integer.high - integer.low + 1 - integer.size <= MOST_SPLITS:
        return []
    return [value for below, above in pairwise(integer.values) for value in range(below + 1, above)]


def _divides_by_constant(integer: Integer) -> bool:
    return isinstance(integer, Division) and integer.operands[1].size == 1


def _sum(parts: Iterable[tuple[int, Form]], constant: int = 0) -> Form:
    total = {ONE: constant}
    for factor, form in parts:
        for column, coefficient in form.items():
            total[column] = total.get(column, 0) + factor * coefficient
    return total
