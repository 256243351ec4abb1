"""Signs that the formula is not the one that the user meant to simplify."""

from collections.abc import Iterator, Sequence
from itertools import islice

from tollens.base.errors import Notice
from tollens.syntax import tree
from tollens.syntax.names import declared_names, unlooped, wishes_in
from tollens.tasks.simplify.atoms import nodes_of

CONSTRAINTS = (tree.Constraint, tree.Labelled, tree.Forall)


def notices_about(statements: Sequence[tree.Statement]) -> Iterator[Notice]:
    asides = [each for each in unlooped(statements) if isinstance(each, (tree.Objective, tree.Claim))]
    if spans := [each.span for each in [*asides, *islice(wishes_in(statements), 1)]]:
        yield Notice("only the constraints are simplified; this is left out", spans[0])
    elif statements and not any(isinstance(each, CONSTRAINTS) for each in statements):
        yield Notice("there is no constraint to simplify", None, "put the formula on a line by itself")
    undeclared = set(declared_names([s for s in statements if isinstance(s, tree.Var) and s.implicit]))
    for comparison in nodes_of(tuple(statements), tree.Compare):
        names = [name for name in nodes_of(comparison, tree.Name) if name.name in undeclared]
        if names and _looks_numeric(comparison, names):
            hint = f"for an integer, start with 'var {names[0].name}: 0..100'"
            yield Notice(f"'{names[0].name}' is not declared, so it is a Boolean", comparison.span, hint)
            return


def _looks_numeric(comparison: tree.Compare, booleans: Sequence[tree.Name]) -> bool:
    """As `x < y` and `x + y = 7` do, and `a = b` and `a + b + c >= 2` do not."""
    if any(isinstance(each, tree.Number) and each.value > len(booleans) for each in comparison.operands):
        return True
    return not {"=", "!="}.issuperset(comparison.operators) and booleans[0] in comparison.operands
