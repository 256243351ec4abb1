"""One of the two models in a comparison: its gates, and its source's own word on an answer."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from tollens.base.deep import recursive
from tollens.base.errors import InternalError
from tollens.circuit.gates import FALSE
from tollens.cnf.names import Named, read_values
from tollens.compile.declarations import Unknown, inputs_of, spelling_of
from tollens.compile.lowering import Lowering
from tollens.compile.values import Word
from tollens.solving.certify import certify
from tollens.solving.problem import Problem
from tollens.solving.results import Solution
from tollens.solving.search import Search
from tollens.solving.session import ModelSession
from tollens.syntax import tree
from tollens.tasks.equiv.cells import ComparedCell, cells_of


class Side:
    """With `split_words`, each bit of a vector is a cell, like a circuit's pins."""

    @recursive
    def __init__(self, problem: Problem, title: str, split_words: bool = False) -> None:
        self.problem = problem
        self.title = title
        expansion = problem.expand()
        lowering = Lowering(expansion, asserted=False)
        self.build, self.circuit = lowering.build, lowering.circuit
        self._split_words = split_words
        self.declarations = expansion.declarations
        self.unknowns: dict[ComparedCell, Unknown] = {}  # each cell of a variable
        named: dict[str, list[ComparedCell]] = {}
        for name, _, unknowns, group in self.declarations:
            span = expansion.origins.sites[group].span
            value = expansion.value(tree.Name(span, name))
            named[name] = list(cells_of(lowering.build, name, value, split_words))
            remaining = iter(unknowns)
            for cell in [cell for cell in named[name] if not cell.part.layer]:
                self.unknowns[cell] = next(remaining) if cell.bit is None else cell.value
        self.inputs = [node for unknown in self.unknowns.values() for node in inputs_of(unknown)]
        self.cells = [
            cell
            for name in expansion.shown or named
            for cell in named.get(name) or cells_of(self.build, name, expansion.names[name], split_words)
        ]
        self.shown = [cell for cell in self.cells if not cell.part.layer]
        shown = set(self.shown)
        self.hidden = [cell for cell in self.unknowns if cell not in shown]
        clauses = self.circuit.required_clauses()  # by now, those of the domains too
        holds = self.circuit.all_of([self.circuit.any_of(clause) for clause in clauses])
        self.holds = FALSE if expansion.empty_domains else holds

    def solution(self, inputs: Mapping[int, int]) -> Solution:
        """The shown values for a value of each input, once the source has accepted them."""
        assignment = bytearray(len(self.circuit) + 1)
        for node, value in inputs.items():
            assignment[node] = value
        names = [
            Named(name, axes, [spelling_of(cell, list) for cell in cells])
            for name, axes, cells, _ in self.declarations
        ]
        judgement = self.problem.evaluator.judge(read_values(names, assignment))
        for violation in judgement.violations():
            raise InternalError(f"the difference breaks line {violation.span.line} of {self.title}")
        return judgement.shown()

    def confirm_excluded(self, search: Search, values: Mapping[ComparedCell, Any]) -> None:
        """Make sure, without the gates that found them, that no solution shows these values."""
        if self._has_extension(search, values) if self.hidden else self._accepts(values):
            raise InternalError(f"the difference is a solution of {self.title} too")

    def _accepts(self, values: Mapping[ComparedCell, Any]) -> bool:
        remaining = iter(self.unknowns)
        flat: dict[str, list[Any]] = {}
        for name, _, unknowns, _ in self.declarations:
            flat[name] = []
            for unknown in unknowns:
                cells = [next(remaining)]
                if isinstance(unknown, Word) and cells[0].bit is not None:
                    cells += islice(remaining, len(unknown.bits) - 1)
                flat[name].append(_joined([values[cell] for cell in cells]))
        judgement = self.problem.evaluator.judge(flat)
        if next(judgement.violations(), None):
            return False
        shown = judgement.shown()
        return all(cell.read(shown) == value for cell, value in values.items())

    def _has_extension(self, search: Search, values: Mapping[ComparedCell, Any]) -> bool:
        """No evaluator can try all values of the hidden variables, so the model is solved afresh."""
        session = ModelSession(self.problem, search)
        build, names = session.lowering.build, session.lowering.expansion.names
        wanted = {(cell.shown, cell.part.path, cell.bit): value for cell, value in values.items()}

        def all_as_wanted() -> int:
            return build.circuit.all_of(
                [
                    cell.equals(build, wanted[place])
                    for name in dict.fromkeys([cell.shown for cell in values])
                    for cell in cells_of(build, name, names[name], self._split_words)
                    if (place := (name, cell.part.path, cell.bit)) in wanted
                ]
            )

        assumed = [session.implying(all_as_wanted)]
        if session.solve(assumed):
            return True
        certify(session, [assumed], "excluded", f"no solution of {self.title} has these values")
        return False


def _joined(bits: Sequence[Any]) -> Any:
    if len(bits) == 1:
        return bits[0]
    return sum([bit << place for place, bit in enumerate(bits)]) if set(bits) <= {0, 1} else None
