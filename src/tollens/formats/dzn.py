"""MiniZinc data: integers, Booleans, strings, enum members, ranges, sets and arrays."""

import re
from decimal import Decimal
from math import prod

from tollens.base.errors import Notice, Source, Span, TollensError
from tollens.base.limits import Limits
from tollens.formats.values import MAX_DEPTH, Data, Setting, Unfit, convert, symbol

TOKEN = re.compile(
    r"""(?:\s+|%.*|/\*(?s:.*?)\*/)*+
    ( -?0x[0-9a-fA-F]+ | -?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{1,9})? | [\w\u0300-\u036f]+
    | "(?:[^"\\\n]|\\[nt"'\\])*" | '[^'\n]+' | \.\. | \[\| | \|\] | \S | \Z )""",
    re.VERBOSE,
)
ESCAPES = {"n": "\n", "t": "\t"}


def read_dzn(source: Source, limits: Limits, notices: list[Notice]) -> dict[str, Setting]:
    parser = _Parser(source, limits, notices)
    while parser.token:
        name, span = symbol(parser.token.strip("'")), parser.span
        if not name.isidentifier():
            raise parser.expected("the name of a parameter")
        if name in parser.settings:
            raise TollensError(f"{name} is given twice", span)
        parser.advance()
        parser.expect("=")
        parser.settings[name] = Setting(parser.value(0), span)
        if parser.token:
            parser.expect(";")
    return parser.settings


class _Parser:
    def __init__(self, source: Source, limits: Limits, notices: list[Notice]) -> None:
        self.source = source
        self.limits = limits
        self.notices = notices
        self.settings: dict[str, Setting] = {}
        self.tokens = TOKEN.finditer(source.text)
        self.token = ""
        self.span = Span(source, 0, 0)
        self.advance()

    def advance(self) -> None:
        match = next(self.tokens, None)
        self.token = match[1] if match else ""
        start = match.start(1) if match and self.token else self.span.end
        self.span = Span(self.source, start, start + len(self.token))

    def take(self, token: str) -> bool:
        found = self.token == token
        if found:
            self.advance()
        return found

    def expect(self, token: str) -> None:
        if not self.take(token):
            raise self.expected(f"'{token}'")

    def expected(self, what: str) -> TollensError:
        found = f"'{self.token[:30]}'" if self.token else "the end of the file"
        hint = "only plain values are read from a .dzn file" if self.token in ("(", *"+-*/_<") else None
        return TollensError(f"expected {what}, found {found}", self.span, hint)

    def value(self, depth: int) -> Data:
        if depth > MAX_DEPTH:
            raise TollensError("the data is nested too deeply", self.span)
        start = self.span
        if self.take("["):
            return self.items(depth, "]")
        if self.take("{"):
            return _as_set(self.items(depth, "}"))
        if self.take("[|"):
            return self.rows(depth)
        if shaped := re.fullmatch(r"array([1-6])d", self.token):
            return self.shaped_array(int(shaped[1]), depth)
        first = self.scalar()
        if not self.take(".."):
            return first
        last = self.scalar()
        if not (isinstance(first, int) and isinstance(last, int)):
            raise TollensError("expected a range of integers", start)
        return self.checked(range(first, last + 1), start)

    def scalar(self) -> Data:
        token, span = self.token, self.span
        value: Data
        if re.match(r"-?0x[0-9a-fA-F]", token):
            value = self.checked(int(token, 16), span)
        elif re.match(r"-?[0-9]", token):
            value = self.checked(Decimal(token), span)
        elif token in ("true", "false"):
            value = token == "true"
        elif token in self.settings:
            value = self.settings[token].value
        elif len(token) > 1 and token[0] in "\"'":
            value = symbol(re.sub(r"\\(.)", lambda escape: ESCAPES.get(escape[1], escape[1]), token[1:-1]))
        elif token[:1].isalpha():
            value = symbol(token)
        else:
            raise self.expected("a value")
        self.advance()
        return value

    def checked(self, value: object, span: Span) -> Data:
        try:
            return convert(value, self.limits)
        except Unfit as unfit:
            raise unfit.at(span) from None

    def items(self, depth: int, closer: str) -> list[Data]:
        items = self.until(depth, closer)
        self.expect(closer)
        return items

    def until(self, depth: int, *closers: str) -> list[Data]:
        items = []
        while self.token not in closers:
            items.append(self.value(depth + 1))
            if self.token not in closers and not self.take(","):
                raise self.expected(f"',' or '{closers[0]}'")
        return items

    def rows(self, depth: int) -> Data:
        rows: list[list[Data]] = []
        while not self.take("|]"):
            start, row = self.span, self.until(depth, "|", "|]")
            if rows and len(row) != len(rows[0]):
                raise TollensError(f"this row has {len(row)} items, and the first has {len(rows[0])}", start)
            rows.append(row)
            self.take("|")
        return list(rows)

    def shaped_array(self, dimensions: int, depth: int) -> Data:
        start = self.span
        self.advance()
        self.expect("(")
        arguments = self.items(depth, ")")
        lists = [argument for argument in arguments if isinstance(argument, list)]
        if not len(arguments) == len(lists) == dimensions + 1:
            hint = "write each index set out, as in 1..9"
            raise TollensError(f"{start.text} takes {dimensions} index sets and a list", start, hint)
        *axes, level = lists
        sizes = [len(axis) for axis in axes]
        if len(level) != prod(sizes):
            raise TollensError(f"the index sets call for {prod(sizes)} items, not {len(level)}", start)
        if any(axis != list(range(1, len(axis) + 1)) for axis in axes):
            self.notices.append(Notice("this array is indexed from 1 here, whatever its index sets", start))
        for size in reversed(sizes[1:]):
            level = [level[at : at + size] for at in range(0, len(level), size or 1)]
        return level


def _as_set(items: list[Data]) -> Data:
    """A set of integers is sorted, as in MiniZinc; an enum keeps its order."""
    numbers = [item for item in items if isinstance(item, int)]
    return [*sorted(set(numbers))] if len(numbers) == len(items) else items
