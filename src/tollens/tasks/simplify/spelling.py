"""Terms or clauses as one formula: a tree for the check, and text for the user."""

from collections.abc import Sequence

from tollens.base.errors import Span
from tollens.syntax import tree
from tollens.syntax.printer import expression_text


def joined(span: Span, terms: Sequence[Sequence[tree.Expression]], form: str) -> tree.Expression:
    def join(parts: Sequence[tree.Expression], by_and: bool) -> tree.Expression:
        if len(parts) < 2:
            return parts[0] if parts else tree.Truth(span, by_and)
        return tree.Connective(span, "and" if by_and else "or", tuple(parts))

    return join([join(term, form == "dnf") for term in terms], form == "cnf")


def literal_text(literal: tree.Expression) -> str:
    if isinstance(literal, tree.Not) and isinstance(literal.operand, tree.Compare):
        return f"not ({expression_text(literal.operand)})"
    return expression_text(literal)


def formula_text(terms: Sequence[Sequence[str]], form: str) -> str:
    """Each term has brackets, though `and` binds tighter than `or`."""
    inner, outer = (" and ", " or ") if form == "dnf" else (" or ", " and ")
    if not terms or not terms[0]:
        return "true" if bool(terms) == (form == "dnf") else "false"
    return outer.join(
        [f"({inner.join(t)})" if len(t) > 1 and len(terms) > 1 else inner.join(t) for t in terms]
    )
