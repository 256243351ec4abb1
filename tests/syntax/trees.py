"""Parsing for tests: trees without their spans, so that they can be compared."""

from tollens.base.errors import Source, Span
from tollens.syntax import tree
from tollens.syntax.parser import parse


def read(text, **options):
    return parse(Source("model.tol", text), **options)


def bare(node):
    if not isinstance(node, tuple):
        return node
    return (type(node).__name__, *[bare(part) for part in node if not isinstance(part, Span)])


def written(program):
    """The statements that the user wrote."""
    return tuple(each for each in program.statements if not (isinstance(each, tree.Var) and each.implicit))


def shape(text):
    return bare(written(read(text)))
