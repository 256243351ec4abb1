"""A model as the counter takes it."""

from collections.abc import Iterator, Sequence

from tollens.compile.declarations import Declaration, inputs_of
from tollens.compile.encoders.whole_sums import WholeSums
from tollens.compile.expansion import Expansion
from tollens.compile.integers.variable import Variable
from tollens.compile.lowering import Lowering
from tollens.solving.counting.formula import Formula, Layout, Sum, formula_of
from tollens.solving.session import ModelSession


class CountingSession(ModelSession):
    """Its sums have no clauses, so it is not for solving. Every helper is equivalent to its gate."""

    def lower(self, expansion: Expansion) -> Lowering:
        self._whole = expansion.build.whole_sums = WholeSums(expansion.build.circuit)
        return Lowering(expansion, "tseitin")

    def formula(self, shown: Sequence[int]) -> Formula:
        sums = self.compiling(self._sums)
        self.names()  # numbers the inputs that no clause mentions
        cnf, declarations = self.cnf, self.lowering.expansion.declarations
        if len(self.lowering.shown_declarations()) == len(declarations):  # then they define every helper
            shown = range(1, cnf.variables + 1)
        layout = Layout(dict(self._inputs(declarations)), list(self._integers(declarations)))
        return formula_of(cnf, shown)._replace(sums=sums, layout=layout)

    def _sums(self) -> list[Sum]:
        """Those that the clauses mention. Their terms need clauses too, which may mention more."""
        lowering = self.lowering
        sums: dict[int, Sum] = {}
        while new := [
            (holds, *parts)
            for parts, holds in self._whole.made.items()
            if holds not in sums and lowering.encoder.variable(holds)
        ]:
            for holds, terms, *bounds in new:
                literals = lowering.equivalent([literal for _, literal in terms])
                numbered = [(weight, literal) for (weight, _), literal in zip(terms, literals, strict=True)]
                sums[holds] = Sum(lowering.encoder.variable(holds), numbered, *bounds)
        return list(sums.values())

    def _inputs(self, declarations: Sequence[Declaration]) -> Iterator[tuple[int, int]]:
        for cell in [cell for declaration in declarations for cell in declaration.cells]:
            if not isinstance(cell, Variable) or cell.encoded:
                is_binary = not isinstance(cell, Variable) or cell.encoding == "binary"
                for place, literal in enumerate(inputs_of(cell)):
                    yield self.lowering.encoder.variable(literal), place * is_binary

    def _integers(self, declarations: Sequence[Declaration]) -> Iterator[tuple[int, list[int]]]:
        lowering = self.lowering
        for cell in [cell for declaration in declarations for cell in declaration.cells]:
            if isinstance(cell, Variable) and cell.encoded and cell.encoding != "binary":
                by_bound, by_value, _ = cell.views()
                views = map(lowering.encoder.variable, [*by_bound.values(), *by_value.values()])
                yield cell.size, [*map(lowering.encoder.variable, cell.inputs()), *filter(None, views)]
