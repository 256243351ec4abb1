"""A model as CNF or WCNF, for other solvers."""

from collections.abc import Sequence
from io import BytesIO
from typing import NamedTuple

from tollens.base.deep import recursive
from tollens.base.errors import Notice, Span, TollensError
from tollens.cnf.export import Target, write_wcnf
from tollens.cnf.formula import Cnf
from tollens.compile.integers import sums
from tollens.compile.lowering import ENCODINGS, Lowering
from tollens.solving.problem import Problem


class LineCost(NamedTuple):
    span: Span
    variables: int
    clauses: int
    literals: int


class Export(NamedTuple):
    cnf: Cnf
    costs: list[LineCost]
    notices: list[Notice]
    soft: Sequence[tuple[int, int]] | None  # for WCNF: a weight, and the literal that costs it when false
    offset: int

    def write(self, target: Target) -> None:
        if self.soft is None:
            self.cnf.write(target)
        else:
            write_wcnf(self.cnf, self.soft, self.offset, target)

    def text(self) -> str:
        self.write(buffer := BytesIO())
        return buffer.getvalue().decode("ascii")


@recursive
def export(problem: Problem, encoding: str, negate: bool = False, weighted: bool = False) -> Export:
    if encoding not in ENCODINGS:
        raise TollensError(f"there is no encoding {encoding!r}", hint=f"one of: {', '.join(ENCODINGS)}")
    if weighted and (negate or encoding == "distribute" or not problem.has_objective):
        hint = "it needs 'minimize', 'maximize' or 'soft', and helper variables"
        raise TollensError("WCNF cannot be written for this model with these options", hint=hint)
    lowering = Lowering(problem.expand(), encoding, asserted=problem.has_claims or not negate)
    lowering.catch_up("all")
    if negate:
        from tollens.tasks.prove import require_negation

        require_negation(lowering)
    soft, offset = _soft_literals(lowering) if weighted else (None, 0)
    wishes = []
    if weighted and problem.has_wishes:
        from tollens.tasks.wishes import as_named

        wishes.append(as_named(problem, lowering))
    notices, shows_formulas = problem.notices, bool(lowering.shown_formulas())
    # Only variables can be decoded, so for a shown formula give all that it may follow from.
    declarations = lowering.expansion.declarations if shows_formulas else lowering.shown_declarations()
    projection = None
    if shows_formulas and encoding == "distribute":
        message = "a shown 'let' needs helper variables, so this CNF tells solutions apart by every variable"
        notices.append(Notice(message))
    else:
        projection = lowering.projection()[0]
    if lowering.expansion.objective and not weighted and not negate:
        notices.append(
            Notice("a CNF has no objective", lowering.expansion.objective.span, "--wcnf keeps it", "note")
        )
    encoder = lowering.encoder
    if projection is not None and len(projection) == encoder.variables:
        projection = None
    names = [*lowering.names(declarations), *wishes]
    cnf = Cnf(lowering.literals, encoder.variables, encoder.clauses, projection, names)
    return Export(cnf, _costs(lowering), notices, soft, offset)


def _soft_literals(lowering: Lowering) -> tuple[list[tuple[int, int]], int]:
    objective = lowering.expansion.objective
    assert objective is not None
    lowering.encoder.charge_to(objective.group)
    offset, addends = sums.weighted_literals(lowering.expansion.aims.as_one())
    literals = lowering.equivalent([literal for _, literal in addends])
    return [(weight, -literal) for (weight, _), literal in zip(addends, literals, strict=True)], offset


def _costs(lowering: Lowering) -> list[LineCost]:
    """What was written for each source line. A helper that lines share counts for the first to need it."""
    lines: dict[tuple[str, int], LineCost] = {}
    for group, site in enumerate(lowering.expansion.origins.sites):
        if any(cost := lowering.encoder.cost_of(group)):
            place = site.span.source.name, site.span.line
            before = lines.get(place, LineCost(site.span, 0, 0, 0))
            lines[place] = LineCost(before.span, *(a + b for a, b in zip(before[1:], cost, strict=True)))
    return list(lines.values())
