"""Which declared domains take part in a conflict.

Domains are built into the encodings and into constant folding, so no selector can switch one off. Instead the
conflict alone is compiled again with a domain widened. If it then has a solution, that domain took part.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from tollens.base.errors import TollensError
from tollens.compile.integers.variable import Variable
from tollens.compile.lowering import Lowering
from tollens.compile.operations.symbols import Orders
from tollens.solving.problem import Problem
from tollens.solving.results import Reason
from tollens.solving.session import ModelSession
from tollens.syntax import tree
from tollens.syntax.printer import expression_text
from tollens.tasks.explain.rules import Goal, Rulebook, costs_at_most
from tollens.tasks.explain.wording import nodes, reason_at

NEAR = 8  # values beyond each end, on top of the domain's own size: enough to undo a counting argument
FAR = 2**64  # times its largest value: enough to reach the constants of a model
CONFLICTS = 2_000  # for one widening, on top of what the conflict itself took
MOST_NEW_SYMBOLS = 64


def empty_domains(book: Rulebook) -> list[Reason]:
    sites = book.expansion.origins.sites
    return [reason_at(sites[group].span) for group in book.expansion.empty_domains[:1]]


def domains_behind(book: Rulebook, rules: Sequence[int], goal: Goal | None = None) -> list[Reason]:
    """Declarations without which the rules, and the goal if there is one, could hold."""
    search, stats = book.search, book.search.result.stats.copy()
    budget = CONFLICTS + search.effort["conflicts"]
    idle: dict[int, tree.Expression] = {}  # by the number of the statement
    needed = []
    for number, statement, cells in _declarations(book):
        near, *far = _widenings(book, statement, cells)
        if _can_hold(book, rules, goal, idle | {number: near}, budget) is not False or any(
            _can_hold(book, rules, goal, idle | {number: wider}, CONFLICTS) for wider in far
        ):
            needed.append(reason_at(statement.span, _summary(statement, cells)))
        else:
            idle[number] = near
    search.result.stats |= stats
    return needed


def _declarations(book: Rulebook) -> Iterator[tuple[int, tree.Var, list[Variable]]]:
    """Those of integers and symbols: `bool` and `bits` are types, with no values beyond them."""
    cells_of = {declaration.name: declaration.cells for declaration in book.expansion.declarations}
    for number, statement in enumerate(book.problem.program.statements):
        if isinstance(statement, tree.Var):
            cells = [cell for name, _ in statement.names for cell in cells_of[name.name]]
            if variables := [cell for cell in cells if isinstance(cell, Variable)]:
                yield number, statement, variables


def _summary(statement: tree.Var, cells: Sequence[Variable]) -> str:
    cell = cells[0]
    assert not isinstance(statement.domain, (tree.BoolDomain, tree.BitsDomain))
    plain = isinstance(cell.values, range) and not cell.symbolic and cell.high.bit_length() < 20
    plain = plain and not any(isinstance(axis, tree.Binder) for _, axes in statement.names for axis in axes)
    domain = f"{cell.low}..{cell.high}" if plain else expression_text(statement.domain)
    return f"{', '.join([name.name for name, _ in statement.names])}: {domain}"


def _widenings(book: Rulebook, statement: tree.Var, cells: Sequence[Variable]) -> list[tree.Expression]:
    span, low, high = statement.domain.span, min(cell.low for cell in cells), max(cell.high for cell in cells)
    if cells[0].symbolic:
        written = [node.text for node in nodes(book.problem.program) if isinstance(node, tree.Symbol)]
        ordered = [symbol for order in book.lowering.build.shared(Orders).declared for symbol in order]
        known = [
            *ordered,
            *book.lowering.build.symbols,
            *written,
            *_symbols(list(book.expansion.names.values())),
        ]
        new = [f"\0{number}" for number in range(min(len(cells), MOST_NEW_SYMBOLS))]
        return [tree.ListOf(span, tuple([tree.Symbol(span, text) for text in dict.fromkeys(known + new)]))]
    margins = NEAR + high - low, FAR * max(1, -low, high)
    return [tree.Range(span, tree.Number(span, low - by), tree.Number(span, high + by)) for by in margins]


def _symbols(value: Any) -> list[str]:
    items = getattr(value, "items", value)
    if isinstance(items, list):
        return [symbol for item in items for symbol in _symbols(item)]
    return [value] if isinstance(value, str) else []


def _can_hold(
    book: Rulebook, rules: Sequence[int], goal: Goal | None, wider: Mapping[int, tree.Expression], budget: int
) -> bool | None:
    """None if that cannot be told."""
    problem = book.problem
    statements = [
        each._replace(domain=wider[number]) if number in wider and isinstance(each, tree.Var) else each
        for number, each in enumerate(problem.program.statements)
    ]
    program = problem.program._replace(statements=tuple(statements))
    try:
        widened = Problem(program, problem.parameters, problem.encodings, problem.limits)
        session = ModelSession(widened, book.search, asserted=False, encode="needed")
        if not session.compiling(lambda: _require(book, rules, goal, session.lowering)):
            return None
    except TollensError:  # as when 1 << x grows too large
        return None
    return session.solve(conflicts=budget)


def _require(book: Rulebook, rules: Sequence[int], goal: Goal | None, lowering: Lowering) -> bool:
    """Require the same instances of another compilation. False if they cannot be matched up."""
    ours, theirs, circuit = _by_site(book.lowering), _by_site(lowering), lowering.circuit
    for rule in rules:
        if rule not in book.requirement:
            assert book.optimum is not None
            circuit.require([costs_at_most(lowering.expansion, book.optimum)], 0)
            continue
        site = book.circuit.group_of(book.requirement[rule])
        if len(ours[site]) != len(theirs[site]):
            return False
        circuit.require(lowering.constraints[theirs[site][ours[site].index(book.requirement[rule])]], site)
    if goal:
        circuit.require([goal(lowering.expansion)], 0)
    lowering.catch_up("needed")
    return True


def _by_site(lowering: Lowering) -> dict[int, list[int]]:
    requirements = defaultdict(list)
    for requirement in range(len(lowering.constraints)):
        requirements[lowering.circuit.group_of(requirement)].append(requirement)
    return requirements
