"""Propositional TPTP problems in `fof` and `cnf`. Conjectures are claims; the rest are premises."""

import os
import re
from collections.abc import Iterator
from typing import Literal

from tollens.base.deep import deeply
from tollens.base.errors import Source, Span, TollensError
from tollens.base.limits import Limits
from tollens.base.text import read_text
from tollens.formats.logic.tokens import Tokens, over_booleans
from tollens.syntax import tree

TOKEN = re.compile(
    r"(?P<blank>\s+|%.*|/\*(?s:.*?)\*/)|(?P<word>[a-z]\w*|'(?:[^'\\\n]|\\.)+')|(?P<variable>[A-Z]\w*)"
    r"""|(?P<defined>\$\$?\w+)|(?P<number>\d+)|(?P<string>"(?:[^"\\\n]|\\.)*")"""
    r"|(?P<sign><=>|<~>|=>|<=|~\||~&|!=|[-+*/~&|()\[\],.:!?=<>@^])",
    re.ASCII,
)
CONNECTIVES: dict[str, Literal["and", "or", "xor", "implies", "iff"]] = {
    "&": "and", "|": "or", "~&": "and", "~|": "or",
    "=>": "implies", "<=": "implies", "<=>": "iff", "<~>": "xor",
}  # fmt: skip
PREMISES = ("axiom", "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary", "plain")
ROLES = (*PREMISES, "conjecture", "negated_conjecture")
OTHER_LANGUAGES = {"tff": "typed first-order", "tcf": "typed first-order", "thf": "higher-order"}

Entry = tuple[str, str, tree.Expression, Span]  # a formula's name and role, itself, and the whole entry


def parse_tptp(source: Source, limits: Limits = Limits()) -> tree.Program:
    entries = deeply(lambda: list(_Reader(source, limits, (os.path.realpath(source.name),)).entries()))
    if not entries:
        raise TollensError("the file holds no formula", Span(source, 0, 0))
    statements: list[tree.Statement] = []
    for name, role, formula, span in entries:
        label = tree.Label(span, (name,))
        if role == "conjecture":
            statements.append(tree.Claim(span, "prove", label, formula))
        else:
            statements.append(tree.Labelled(span, label, (tree.Constraint(formula.span, formula),)))
    negated = [span for _, role, _, span in entries if role == "negated_conjecture"]
    if negated and not any(role == "conjecture" for _, role, _, _ in entries):
        label = tree.Label(negated[0], ("the negated conjecture is contradictory",))
        statements.append(tree.Claim(negated[0], "prove", label, tree.Truth(negated[0], False)))
    return over_booleans(_atoms([formula for _, _, formula, _ in entries]), statements)


def _atoms(formulas: list[tree.Expression]) -> dict[str, tree.Name]:
    names: dict[str, tree.Name] = {}
    stack = formulas[::-1]
    while stack:
        match stack.pop():
            case tree.Name() as name:
                names.setdefault(name.name, name)
            case tree.Not(operand=operand):
                stack.append(operand)
            case tree.Connective(operands=operands):
                stack += reversed(operands)
    return names


class _Reader:
    def __init__(self, source: Source, limits: Limits, open_files: tuple[str, ...]) -> None:
        self.tokens = Tokens(source, TOKEN, limits)
        self.open_files = open_files

    def entries(self) -> Iterator[Entry]:
        tokens = self.tokens
        while tokens.kind:
            start = tokens.span
            if tokens.text in OTHER_LANGUAGES:
                message = f"{OTHER_LANGUAGES[tokens.text]} TPTP ({tokens.text}) is not supported"
                raise TollensError(message, start, "only propositional fof and cnf are read")
            if tokens.accept("include"):
                yield from self._included()
            elif tokens.accept("fof", "cnf"):
                yield self._entry(start)
            else:
                raise tokens.unexpected("fof, cnf or include")

    def _entry(self, start: Span) -> Entry:
        tokens = self.tokens
        tokens.expect("(")
        name = self._word("the formula's name")
        tokens.expect(",")
        role = tokens.text
        if not tokens.accept(*ROLES):
            raise tokens.unexpected("a role", f"there are {', '.join(ROLES)}")
        tokens.expect(",")
        formula = self._formula()
        if tokens.accept(","):
            self._skip_annotations()
        tokens.expect(")")
        tokens.expect(".")
        return name, role, formula, tokens.since(start)

    def _skip_annotations(self) -> None:
        tokens, depth = self.tokens, 0
        while tokens.kind and (depth or tokens.text != ")"):
            depth += (tokens.text == "(") - (tokens.text == ")")
            tokens.take()

    def _included(self) -> list[Entry]:
        tokens = self.tokens
        tokens.expect("(")
        span, name = tokens.span, self._word("a file's name in quotes")
        chosen: dict[str, Span] = {}
        if tokens.accept(","):
            tokens.expect("[")
            while not chosen or tokens.accept(","):
                at = tokens.span
                chosen[self._word("a formula's name")] = at
            tokens.expect("]")
        tokens.expect(")")
        tokens.expect(".")
        folders = os.path.dirname(tokens.source.name), os.environ.get("TPTP", "")
        path = next(filter(os.path.isfile, [os.path.join(folder, name) for folder in folders]), None)
        if path is None:
            raise TollensError(f"cannot find {name}", span, "put it beside this file, or under $TPTP")
        if os.path.realpath(path) in self.open_files:
            raise TollensError(f"{name} includes itself", span)
        reader = _Reader(
            read_text(path, tokens.limits), tokens.limits, (*self.open_files, os.path.realpath(path))
        )
        entries = [entry for entry in reader.entries() if not chosen or entry[0] in chosen]
        for missing in sorted(chosen.keys() - {entry[0] for entry in entries}):
            raise TollensError(f"{name} has no formula '{missing}'", chosen[missing])
        return entries

    def _word(self, wanted: str) -> str:
        if self.tokens.kind not in ("word", "number"):
            raise self.tokens.unexpected(wanted)
        text = self.tokens.take().text
        return re.sub(r"\\(.)", r"\1", text[1:-1]) if text.startswith("'") else text

    def _formula(self) -> tree.Expression:
        tokens = self.tokens
        operands, sign = [self._unit()], tokens.text
        if sign not in CONNECTIVES:
            return operands[0]
        while (len(operands) == 1 or sign in ("&", "|")) and tokens.accept(sign):
            operands.append(self._unit())
        if tokens.text in CONNECTIVES:
            message = f"'{tokens.text}' after '{sign}' needs brackets"
            raise TollensError(message, tokens.span, "TPTP's connectives have no precedence")
        span = tokens.since(operands[0].span)
        joined = tree.Connective(span, CONNECTIVES[sign], tuple(operands[::-1] if sign == "<=" else operands))
        return tree.Not(span, joined) if sign.startswith("~") else joined

    def _unit(self) -> tree.Expression:
        tokens = self.tokens
        start = tokens.span
        if tokens.accept("~"):
            operand = tokens.nested(self._unit)
            return tree.Not(tokens.since(start), operand)
        if tokens.accept("("):
            inner = tokens.nested(self._formula)
            tokens.expect(")")
            return inner._replace(span=tokens.since(start))
        if tokens.accept("$true", "$false"):
            return tree.Truth(start, start.text == "$true")
        if tokens.text in ("!", "?"):
            raise _first_order("a quantifier", start)
        if tokens.kind == "variable":
            raise _first_order("a variable", start, "a proposition starts with a small letter")
        if tokens.kind in ("number", "string", "defined"):
            raise _first_order("a term", start)
        name = tree.Name(start, self._word("a formula"))
        if tokens.text in ("(", "=", "!="):
            raise _first_order("a predicate with arguments" if tokens.text == "(" else "an equation", start)
        return name


def _first_order(what: str, span: Span, hint: str = "only propositional problems are read") -> TollensError:
    return TollensError(f"first-order TPTP is not supported, and this is {what}", span, hint)
