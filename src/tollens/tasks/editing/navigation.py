"""What stands at a place in a draft, what could stand there, and what the draft holds."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from tollens.base.errors import Span
from tollens.syntax import tree
from tollens.syntax.builtins import BUILTINS, Builtin
from tollens.syntax.layers import LAYERS
from tollens.syntax.layout import SOFT_WORDS
from tollens.syntax.names import unlooped
from tollens.syntax.parser import LIBRARIES, libraries
from tollens.syntax.scanner import ANY_CASE, RESERVED, Token, scan
from tollens.tasks.editing.bindings import Bindings, Mention, Symbol
from tollens.tasks.editing.recovery import Draft, Place, names_in

KEYWORDS = sorted({*SOFT_WORDS, *RESERVED, *ANY_CASE, "bool"})
MOST_LINES = 8  # of a declaration that is quoted


class Card(NamedTuple):
    """What there is to say about a name."""

    name: str
    kind: str
    code: str = ""
    about: str = ""


class Heading(NamedTuple):
    name: str
    kind: str
    whole: Place
    title: Place
    parts: tuple["Heading", ...] = ()


class Navigator:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.bindings = Bindings(draft.program.statements)
        self.mentions = self.bindings.mentions()

    @cached_property
    def _tokens(self) -> list[Token]:
        return scan(self.draft.source.text)

    def mention_at(self, offset: int) -> Mention | None:
        for mention in self.mentions:
            source, start, end = mention.node.span
            if start <= offset <= end and source.name == self.draft.file:
                return mention
        if not self._broken_around(offset):
            return None
        for token, following in zip(self._tokens, self._tokens[1:], strict=False):
            if token.kind == "NAME" and token.start <= offset <= token.end:
                name, is_call = token.text, following.kind == "("
                function = self.bindings.functions.get(name) or BUILTINS.get(name) or LAYERS.get(name)
                node = tree.Name(Span(self.draft.source, token.start, token.end), name)
                return Mention(node, function if is_call else self.bindings.values.get(name), is_call)
        return None

    def definition(self, offset: int) -> Place | None:
        if (mention := self.mention_at(offset)) and isinstance(mention.meaning, Symbol):
            return mention.meaning.place
        for word, token in zip(self._tokens, self._tokens[1:], strict=False):
            if word.start <= offset <= token.end:
                if word.text == "use" and token.text in libraries():
                    return Place(os.path.join(LIBRARIES, f"{token.text}.tol"), 0, 0)
                path = os.path.join(os.path.dirname(self.draft.file), token.text[1:-1])
                if word.text == "include" and token.kind == "STRING" and os.path.isfile(path):
                    return Place(os.path.realpath(path), 0, 0)
        return None

    def completions(self, offset: int) -> list[Card]:
        """The nearest first."""
        text, bindings = self.draft.source.text, self.bindings
        line = text[text.rfind("\n", 0, offset) + 1 : offset]
        if path := re.fullmatch(r'\s*include\s+"([^"]*/)?[^"/]*', line):
            return self._files(path[1] or "")
        if re.fullmatch(r"\s*use\s+\w*", line):
            return [Card(name, "library") for name in libraries()]
        if self._is_in_prose(offset, line):
            return []
        opened = line.count("(") + line.count("[") > line.count(")") + line.count("]")
        if re.match(r"\s*draw\s+(?![^\w\s])", line) and not opened:
            return list(map(card_of, LAYERS.values()))
        near = [
            each for each in bindings.symbols.values() if each.scope and self._reaches(each.scope, offset)
        ]
        known: list[Symbol | Builtin] = [
            *near[::-1],
            *bindings.values.values(),
            *bindings.functions.values(),
            *BUILTINS.values(),
        ]
        cards = [card_of(each) for each in known if not self._is_being_typed(each, offset)]
        for span in self._broken_around(offset):
            cards += [
                Card(x.text, "name") for x in names_in(span) if not x.start <= offset - span.start <= x.end
            ]
        cards += [Card(word, "keyword") for word in KEYWORDS]
        firsts: dict[str, Card] = {}
        for card in cards:
            if card.kind != "name" or card.name not in KEYWORDS:
                firsts.setdefault(card.name, card)
        return list(firsts.values())

    def outline(self) -> list[Heading]:
        statements = [
            each for each in self.draft.program.statements if each.span.source.name == self.draft.file
        ]
        return [heading for statement in unlooped(statements) for heading in self._headings(statement)]

    def _headings(self, statement: tree.Statement) -> Iterator[Heading]:
        whole = Place.of(statement.span)

        def of_name(name: tree.Name, *parts: Heading) -> Heading:
            return Heading(
                name.name, self.bindings.symbols[Place.of(name.span)].kind, whole, Place.of(name.span), parts
            )

        match statement:
            case tree.Var(implicit=False):
                yield from (of_name(name) for name, _ in statement.names)
            case tree.Enum():
                yield of_name(statement.name, *map(of_name, statement.members))
            case tree.Param() | tree.Let() | tree.Def() | tree.Action():
                if self.bindings.symbols[Place.of(statement.name.span)].scope is None:
                    yield of_name(statement.name)
            case tree.Labelled(label=label) | tree.Claim(label=tree.Label() as label):
                kind = statement.kind if isinstance(statement, tree.Claim) else "rule"
                yield Heading(label.span.text[1:-1].strip() or kind, kind, whole, Place.of(label.span))
            case tree.Constraint() | tree.Soft() | tree.Var() | tree.Use() | tree.Show():
                pass
            case _:
                title = statement.span.text.partition("\n")[0].rstrip(": ")
                yield Heading(title[:60] + "…" * (len(title) > 60), title.split()[0], whole, whole)

    def _broken_around(self, offset: int) -> list[Span]:
        return [
            x for x in self.draft.broken if x.source.name == self.draft.file and x.start <= offset <= x.end
        ]

    def _reaches(self, scope: Span, offset: int) -> bool:
        """A block also takes in the indented line that is being started below it."""
        gap = self.draft.source.text[scope.end : offset]
        is_after = not gap.strip() and not gap.endswith("\n")
        return scope.source.name == self.draft.file and scope.start <= offset and is_after

    def _is_being_typed(self, known: Symbol | Builtin, offset: int) -> bool:
        return isinstance(known, Symbol) and known.place.file == self.draft.file and known.place.end == offset

    def _is_in_prose(self, offset: int, line: str) -> bool:
        """In a comment, a map or a text, but not in a label's braces."""
        for kind, text, start, end in self._tokens:
            if kind == "NEWLINE" and start < offset <= end:
                return "#" in line[-(offset - start) :]
            if (kind in ("STRING", "MAP") and start < offset < end) or (
                text == '"' and 0 < offset - start <= len(line)
            ):
                return kind == "MAP" or not re.search(r"\{[^}]*$", line[-(offset - start) :])
        return False

    def _files(self, folder: str) -> list[Card]:
        with suppress(OSError, ValueError):
            entries = os.scandir(os.path.join(os.path.dirname(self.draft.file), folder))
            return sorted(
                Card(entry.name, "folder" if entry.is_dir() else "file")
                for entry in entries
                if entry.name[0] != "."
                and entry.path != self.draft.file
                and (entry.is_dir() or entry.name.endswith(".tol"))
            )
        return []


def card_of(known: Symbol | Builtin) -> Card:
    if isinstance(known, Builtin):
        name = known.signature.partition("(")[0]
        kind = "layer" if known is LAYERS.get(name) else "built-in function"
        return Card(name, kind, known.signature, known.meaning)
    source, start, end = span = known.declaration
    code = source.text[start : min(end, start + 120 * MOST_LINES)]
    if known.kind.endswith(("function", "argument")):
        code = code[: code.find(")") + 1]
    lines = code.split("\n", MOST_LINES)
    code = "\n".join(lines[:MOST_LINES]) + " …" * (len(lines) > MOST_LINES)
    if known.kind.startswith("Boolean"):
        return Card(known.name, known.kind)
    return Card(known.name, known.kind, code, "" if known.scope else _comments_on(span))


def _comments_on(declaration: Span) -> str:
    """Those straight above it, and the one after it."""
    source, number = declaration.source, declaration.line
    comments: list[str] = []
    while number > 1 and (line := source.line(number := number - 1).strip()).startswith("#"):
        comments.insert(0, line)
    comments += re.findall(r"\A[ \t]*(#.*)", source.text[declaration.end : declaration.end + 500])
    return " ".join(text for each in comments if not (text := each.lstrip("# ")).startswith("data:"))
