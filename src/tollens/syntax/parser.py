"""From a source to a program: its includes spliced in, and the variables of a plain formula declared."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

from tollens.base.errors import Notice, Source, Span, TollensError
from tollens.base.limits import Limits
from tollens.base.text import read_text
from tollens.syntax import tree
from tollens.syntax.builder import Builder
from tollens.syntax.driver import Stuck, drive
from tollens.syntax.layout import SOFT_WORDS, Layout, Taken
from tollens.syntax.names import declared_names, free_names, offered
from tollens.syntax.scanner import Token, scan
from tollens.syntax.tree import Program, Statement

if TYPE_CHECKING:
    from tollens.syntax.lookalikes import Lookalikes

INCLUDE_DEPTH = 100
LIBRARIES = os.path.join(os.path.dirname(__file__), "libraries")


class Context:
    """What earlier statements tell the parser about how to read more."""

    def __init__(self, program: Program) -> None:
        self.values: dict[str, None] = {}
        self.functions: set[str] = set()
        self.files: set[str] = set()
        self.declares_variables = False
        self.is_ascii = True
        self.note(program)

    def note(self, program: Program) -> None:
        names = dict.fromkeys(declared_names(program.statements))
        self.values |= names
        self.functions.update(each.name.name for each in program.statements if isinstance(each, tree.Def))
        self.files |= program.files
        self.declares_variables |= _declares_variables(program.statements)
        self.is_ascii &= all(name.isascii() for name in names)

    @cached_property
    def lookalikes(self) -> "Lookalikes":
        from tollens.syntax.lookalikes import Lookalikes

        return Lookalikes(self.values)


def parse(
    source: Source,
    limits: Limits = Limits(),
    after: Program | Context | None = None,
    given: Mapping[str, Any] | None = None,
    read_included: Callable[[str, Span], Source] | None = None,
) -> Program:
    """`after` stands for all the statements that came before; the result holds only the new ones.

    `given` holds constants for this source alone. `read_included` takes a path and the place that names it.
    """
    earlier = after if isinstance(after, Context) else Context(after or Program(()))
    reader = _Reader(source, limits, earlier)
    reader.read_included = read_included or reader.read_included
    reader.taken.values.update(word for word in SOFT_WORDS if word in (given or ()))
    statements = reader.read(source)
    if given:
        from tollens.syntax.given import with_given

        statements = with_given(statements, source, given)
    notices = reader.builder.notices

    if not earlier.declares_variables and not _declares_variables(statements):
        # A name that is declared further down is a mistake in the order, not a variable.
        known = list(declared_names(statements))
        if free := [name for name in free_names(statements, known) if name.name not in earlier.values]:
            for name in free:
                _refuse_comment(name)
            if not earlier.is_ascii or not all(
                name.isascii() for name in [*known, *[name.name for name in free]]
            ):
                notices += earlier.lookalikes.among(free, known)
            span = free[0].span
            names = tuple(tree.Declared(name, ()) for name in free)
            statements.insert(0, tree.Var(span, "var", names, tree.BoolDomain(span), implicit=True))
        if caret := reader.builder.first_caret:
            hint = "\"and\" is written 'and', '&' or '∧'; write 'xor' to silence this note"
            notices.append(Notice("'^' means exclusive or, not \"and\"", caret, hint, "note"))
    return Program(tuple(statements), tuple(notices), frozenset(reader.files))


def _declares_variables(statements: Iterable[Statement]) -> bool:
    return any(isinstance(each, tree.Var) and not each.implicit for each in statements)


def _refuse_comment(new: tree.Name) -> None:
    """`p -> q // obviously` would divide by a new Boolean."""
    source, start, end = new.span
    for sign in "//", "%":
        if source.text.endswith(f" {sign} ", 0, start) and source.text[end : end + 1] in ("", "\n"):
            place = Span(source, start - len(sign) - 1, start - 1)
            raise TollensError(f"'{sign}' does not start a comment", place, "a comment starts with '#'")


def parse_with_tokens(source: Source, limits: Limits) -> tuple[list[Statement], list[Token]]:
    """The statements as they were written, and this source's tokens as the grammar saw them."""
    seen: list[Token] = []
    return _Reader(source, limits, Context(Program(()))).read(source, seen), seen


def _noting(tokens: Iterable[Token], seen: list[Token]) -> Iterator[Token]:
    for token in tokens:
        seen.append(token)
        yield token


def libraries() -> list[str]:
    return sorted(file.removesuffix(".tol") for file in os.listdir(LIBRARIES) if file.endswith(".tol"))


def library_with(function: str) -> str | None:
    return next((each for each in libraries() if function in offered(_definitions(each))), None)


def _library(name: tree.Name) -> tuple[tree.Def, ...]:
    if name.name not in (known := libraries()):
        hint = f"there is {', '.join(known)}; for a file of your own, write 'include \"{name.name}.tol\"'"
        raise TollensError(f"there is no library '{name.name}'", name.span, hint)
    return _definitions(name.name)


@cache
def _definitions(library: str) -> tuple[tree.Def, ...]:
    statements = parse(read_text(os.path.join(LIBRARIES, library + ".tol"), Limits())).statements
    return tuple([each for each in statements if isinstance(each, tree.Def)])


class _Reader:
    def __init__(self, first: Source, limits: Limits, earlier: Context) -> None:
        self.limits = limits
        self.earlier = earlier
        self.files: set[str] = set()
        if os.path.isfile(first.name):
            self.files.add(os.path.realpath(first.name))
        self.builder = Builder(limits, self.splice, _library, self.read_blank)
        self.read_included: Callable[[str, Span], Source] = lambda path, _: read_text(path, limits)
        self.depth = 0
        self.taken = Taken()
        self.taken.values.update(word for word in SOFT_WORDS if word in earlier.values)
        self.taken.functions.update(word for word in SOFT_WORDS if word in earlier.functions)

    def read(self, source: Source, seen: list[Token] | None = None) -> list[Statement]:
        tokens = scan(source.text)
        layout = Layout(source, tokens, self.taken)
        try:
            statements: list[Statement] = drive(
                source, layout if seen is None else _noting(layout, seen), self.builder, self.limits
            )
        except Stuck as stuck:
            from tollens.syntax.diagnosis import diagnose

            raise diagnose(source, tokens, stuck) from None
        return statements

    def read_blank(self, text: str) -> tree.Expression | None:
        source = Source("<label>", f"[{text}]")  # in brackets, no word starts a statement
        with suppress(Stuck, TollensError):
            tokens = Layout(source, scan(source.text), Taken())
            builder = Builder(self.limits, lambda _: (), lambda _: (), lambda _: None)
            match drive(source, tokens, builder, self.limits):
                case [tree.Constraint(condition=tree.ListOf(items=[value]))]:
                    return value
        return None

    def splice(self, include: tree.Include) -> list[Statement]:
        path = os.path.join(os.path.dirname(include.span.source.name), include.path)
        if not os.path.isfile(path):
            cause = "it is not a file" if os.path.exists(path) else "there is no such file"
            hint = "the path is relative to the including file"
            raise TollensError(f"cannot include '{path}': {cause}", include.span, hint)
        identity = os.path.realpath(path)
        if identity in self.files or identity in self.earlier.files:
            return []
        if self.depth == INCLUDE_DEPTH:
            raise TollensError(f"includes nest more than {INCLUDE_DEPTH} files deep", include.span)
        self.files.add(identity)
        try:
            source = self.read_included(os.path.join(os.curdir, path) if path == "-" else path, include.span)
        except TollensError as error:
            error.span = error.span or include.span
            raise
        self.depth += 1
        statements = self.read(source)
        self.depth -= 1
        return statements
