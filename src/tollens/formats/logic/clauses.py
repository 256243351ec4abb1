"""Clauses as on a blackboard: one a line, as in `a -b -c`."""

import re
import unicodedata

from tollens.base.errors import Source, TollensError
from tollens.base.limits import Limits
from tollens.formats.logic.tokens import Tokens, over_booleans
from tollens.syntax import tree

NAME = r"[\w\u0300-\u036f]+"
TOKEN = re.compile(
    r"(?P<blank>[^\S\n]+|#.*|[\u200b\ufeff])|(?P<end>[\n;])|(?P<minus>[-−–~!¬](?!>))|(?P<empty>[⊥□])"
    rf"|(?P<name>{NAME}(?!{NAME})(?![-−–]\w))|(?P<between>[,∨|])|(?P<other>[^\s,;]+)"
)
CONNECTIVES = {"and", "or", "not", "xor", "implies", "iff", "true", "false"}
HINT = "a line is one clause, such as: a -b -c"


def parse_clauses(source: Source, limits: Limits = Limits()) -> tree.Program:
    tokens = Tokens(source, TOKEN, limits)
    names: dict[str, tree.Name] = {}
    constraints = []
    while tokens.kind:
        if tokens.kind == "end":
            tokens.take()
            continue
        start, literals = tokens.span, [_literal(tokens, names)]
        while tokens.kind not in ("end", None):
            if tokens.kind == "between":
                tokens.take()
            literals.append(_literal(tokens, names))
        span = tokens.since(start)
        clause = tree.Connective(span, "or", tuple(literals)) if len(literals) > 1 else literals[0]
        constraints.append(tree.Constraint(span, clause))
    return over_booleans(names, constraints)


def _literal(tokens: Tokens, names: dict[str, tree.Name]) -> tree.Expression:
    start, negated = tokens.span, tokens.kind == "minus"
    if tokens.kind == "empty":
        return tree.Truth(tokens.take(), False)
    if negated:
        tokens.take()
    if tokens.text == "\n":
        raise TollensError("expected a name, found the end of the line", tokens.span, HINT)
    # Each of these would be read as a variable, which is surely not what was meant.
    if tokens.kind != "name" or tokens.text.lower() in CONNECTIVES:
        raise tokens.unexpected("a name", HINT)
    if tokens.text == "0":
        raise tokens.unexpected("a name", "no 0 ends a clause here; --from dimacs reads DIMACS")
    name = tree.Name(tokens.span, unicodedata.normalize("NFC", tokens.text))
    names.setdefault(name.name, name)
    tokens.take()
    return tree.Not(tokens.since(start), name) if negated else name
