"""A truth table, worked out by the evaluator from the source alone."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product
from typing import Any, NamedTuple

from tollens.base.deep import recursive
from tollens.base.errors import TollensError
from tollens.check.evaluator import Scalar
from tollens.solving.labels import cell_names
from tollens.solving.problem import Problem
from tollens.syntax import tree
from tollens.syntax.printer import expression_text

MOST_ROWS = 2**16
MOST_CELLS = 2**22
MOST_SUBFORMULAS = 500
TOGETHER = "all constraints"


class TruthTable(NamedTuple):
    variables: list[str]
    formulas: list[str]
    rows: list[list[Scalar]]  # the values of the variables, and then those of the formulas
    solutions: list[bool]  # whether each row satisfies every constraint
    counterexamples: list[int] | None  # the rows that satisfy them and not every claim; None with no claims


@recursive
def truth_table(problem: Problem, with_subformulas: bool) -> TruthTable:
    expansion = problem.expand()
    declarations, numbers = expansion.declarations, range(len(expansion.claims))
    names = [name for declared in declarations for name in cell_names(declared.name, declared.axes)]
    variables = problem.evaluator.variables
    domains = [choices for variable in variables.values() for choices in variable.choices()]
    statements = problem.program.statements
    constraints = list(_constraints(statements))
    claims = [each.condition for each in statements if isinstance(each, tree.Claim)]
    premises = _columns([each for each in constraints if each], with_subformulas, names)
    conclusions = _columns(claims, with_subformulas, [*names, *premises], "prove ")
    together = len(constraints) > 1 or None in constraints or not (constraints or claims)
    titles = [*premises, *[TOGETHER] * together, *conclusions]
    _check_size(domains, len(names) + len(titles))

    table = TruthTable(names, titles, [], [], [] if expansion.claims else None)
    for number, cells in enumerate(product(*domains) if all(domains) else ()):
        rest = iter(cells)
        judgement = problem.evaluator.judge(
            {name: list(islice(rest, v.size)) for name, v in variables.items()}
        )
        holds = next(judgement.violations(), None) is None
        before, after = (map(judgement.holds, columns.values()) for columns in (premises, conclusions))
        table.rows.append([*cells, *before, *[holds] * together, *after])
        table.solutions.append(holds)
        if table.counterexamples is not None and holds and not all(map(judgement.claim, numbers)):
            table.counterexamples.append(number)
    return table


def _check_size(domains: Sequence[Sequence[Any]], columns: int) -> None:
    rows, most = int(all(domains)), min(MOST_ROWS, MOST_CELLS // columns)
    for domain in domains:
        rows *= len(domain[: most + 1])
        if rows > most:
            hint = "'tollens solve --all' lists the true rows, and 'tollens count' counts them"
            raise TollensError(f"this table would have more than {most:,} rows", hint=hint)


def _constraints(statements: Iterable[tree.Statement]) -> Iterator[tree.Expression | None]:
    """None stands for a block with names of its own, which gets no column."""
    for statement in statements:
        match statement:
            case tree.Constraint():
                yield statement.condition
            case tree.Labelled(body=body) if not any(isinstance(each, tree.Let) for each in body):
                yield from _constraints(body)
            case tree.Labelled() | tree.Forall():
                yield None


def _columns(
    formulas: list[tree.Expression], with_subformulas: bool, shown: list[str], prefix: str = ""
) -> dict[str, tree.Expression]:
    columns: dict[str, tree.Expression] = {}
    for formula in formulas:
        parts = list(islice(_subformulas(formula), MOST_SUBFORMULAS + 1)) if with_subformulas else []
        if len(parts) > MOST_SUBFORMULAS:
            raise TollensError(f"this has more than {MOST_SUBFORMULAS} subformulas", formula.span)
        columns |= {_title(part): part for part in parts if _title(part) not in shown}
        columns[prefix + _title(formula)] = formula
    return columns


def _subformulas(formula: tree.Expression) -> Iterator[tree.Expression]:
    """Each after its own parts."""
    parts: Sequence[tree.Expression] = ()
    match formula:
        case tree.Not():
            parts = [formula.operand]
        case tree.Connective():
            parts = formula.operands
        case tree.If():
            parts = [formula.condition, formula.then, formula.otherwise]
    for part in parts:
        if not isinstance(part, (tree.Truth, tree.Number)):
            yield from _subformulas(part)
            yield part


def _title(formula: tree.Expression) -> str:
    """As the user wrote it, if that is one line."""
    text = formula.name if isinstance(formula, tree.Name) else formula.span.text
    return expression_text(formula) if "\n" in text else text
