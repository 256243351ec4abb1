"""MiniZinc data: integers, Booleans, strings, enum members, ranges, sets and arrays."""

import re
from decimal import Decimal
from functools import cached_property
from itertools import groupby, takewhile
from math import prod
from typing import NamedTuple

from tollens.base.errors import Notice, Source, Span, TollensError
from tollens.base.limits import Limits
from tollens.formats.data.values import MAX_DEPTH, Data, Setting, Unfit, convert, symbol

TOKEN = re.compile(
    r"""(?:\s+|%.*|/\*(?s:.*?)\*/)*+
    ( -?0x[0-9a-fA-F]+ | -?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{1,9})? | [\w\u0300-\u036f]+
    | "(?:[^"\\\n]|\\[nt"'\\])*" | '[^'\n]+' | \.\. | \[\| | \|\] | \S | \Z )""",
    re.VERBOSE,
)
ESCAPES = {"n": "\n", "t": "\t"}
IDENTIFIER = re.compile(r"(?!(true|false)$)[^\W\d_].*|'.+'")


def read_dzn(source: Source, limits: Limits, notices: list[Notice]) -> dict[str, Setting]:
    parser = _Parser(source, limits, notices)
    settings: dict[str, Setting] = {}
    while parser.token:
        name, span = _name(parser.token), parser.span
        if not name.isidentifier():
            raise parser.expected("the name of a parameter")
        if name in settings:
            raise TollensError(f"{name} is given twice", span)
        parser.advance()
        parser.expect("=")
        settings[name] = Setting(parser.definition(name, 0), span)
        if parser.token:
            parser.expect(";")
    return settings


class _Outline(NamedTuple):
    """What a value may refer to, wherever in the file it stands."""

    starts: dict[str, int]  # of each parameter's value
    enums: list[dict[str, int]]  # the places of their members; a set comes before its subsets


class _Axis(NamedTuple):
    text: str
    members: list[Data] | None  # None if only the model knows them


class _Parser:
    def __init__(self, source: Source, limits: Limits, notices: list[Notice]) -> None:
        self.source = source
        self.limits = limits
        self.notices = notices
        self.values: dict[str, tuple[Data, int]] = {}  # with where each ends
        self.open_names: list[str] = []  # whose values are being read
        self.sizes: dict[str, int] = {}  # of undefined index sets, as far as arrays have settled them
        self.seek(0)

    @cached_property
    def outline(self) -> _Outline:
        starts: dict[str, int] = {}
        sets: dict[str, list[str]] = {}
        tokens = TOKEN.finditer(self.source.text)
        for name in tokens:
            statement = takewhile(lambda match: match[1] != ";", tokens)
            equals, opener = next(statement, None), next(statement, None)
            rest = [match[1] for match in statement if match[1] not in ("", ",", "}")]
            if equals and equals[1] == "=" and opener:
                starts.setdefault(_name(name[1]), opener.start(1))
                if opener[1] == "{":
                    sets[_name(name[1])] = rest
        enums = {
            name: {member: at for at, member in enumerate(dict.fromkeys(map(_name, words)))}
            for name, words in sets.items()
            if all(IDENTIFIER.fullmatch(word) and word not in starts for word in words)
        }
        # Only the model says which set is the enum: take the largest, and then one with a capital.
        order = sorted(enums, key=lambda name: (-len(enums[name]), not name[0].isupper()))
        return _Outline(starts, [enums[name] for name in order])

    def enum_of(self, members: list[Data]) -> dict[str, int] | None:
        enums = self.outline.enums
        return next((enum for enum in enums if all(isinstance(m, str) and m in enum for m in members)), None)

    def seek(self, offset: int) -> None:
        self.tokens = TOKEN.finditer(self.source.text, offset)
        self.span = Span(self.source, offset, offset)
        self.advance()

    def advance(self) -> None:
        match = next(self.tokens, None)
        self.token: str = match[1] if match else ""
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

    def definition(self, name: str, depth: int) -> Data:
        """The value that starts here. It is read once, however often and early it is named."""
        if name in self.values:
            self.seek(self.values[name][1])
        else:
            self.open_names.append(name)
            self.values[name] = self.value(depth), self.span.start
            self.open_names.pop()
        return self.values[name][0]

    def named(self, name: str, depth: int) -> Data:
        """A parameter's value, or else an enum member."""
        if name in self.values:
            return self.values[name][0]
        if name not in self.outline.starts or name == self.open_names[-1]:
            return name
        if name in self.open_names:
            raise TollensError(f"{name} and {self.open_names[-1]} are defined by each other", self.span)
        here = self.span.start
        self.seek(self.outline.starts[name])
        value = self.definition(name, depth + 1)
        self.seek(here)
        return value

    def value(self, depth: int) -> Data:
        if depth > MAX_DEPTH:
            raise TollensError("the data is nested too deeply", self.span)
        start = self.span
        if self.take("["):
            return self.items(depth, "]")
        if self.take("{"):
            return self.as_set(self.items(depth, "}"))
        if self.take("[|"):
            return list(self.rows(depth))
        if shaped := re.fullmatch(r"array([1-6])d", self.token):
            return self.shaped_array(int(shaped[1]), depth)
        first = self.scalar(depth)
        if not self.take(".."):
            return first
        last = self.scalar(depth)
        if isinstance(first, str) and isinstance(last, str) and (enum := self.enum_of([first, last])):
            return [member for member, at in enum.items() if enum[first] <= at <= enum[last]]
        if not (isinstance(first, int) and isinstance(last, int)):
            missing = [end for end in (first, last) if isinstance(end, str) and not self.enum_of([end])]
            hint = f"this file does not define {missing[0]}" if missing else None
            raise TollensError("expected a range of integers, or of one enum's members", start, hint)
        return self.checked(range(first, last + 1), start)

    def as_set(self, items: list[Data]) -> Data:
        """As in MiniZinc, each member comes once: integers sorted, and an enum's members in its order."""
        numbers = [item for item in items if isinstance(item, int)]
        if len(numbers) == len(items):
            return [*sorted(set(numbers))]
        members = [item for item in items if isinstance(item, str)]
        if len(members) < len(items):
            return items
        enum = self.enum_of(items)
        return [*(sorted(set(members), key=enum.__getitem__) if enum else dict.fromkeys(members))]

    def scalar(self, depth: int) -> Data:
        token, span = self.token, self.span
        value: Data
        if re.match(r"-?0x[0-9a-fA-F]", token):
            value = self.checked(int(token, 16), span)
        elif re.match(r"-?[0-9]", token):
            value = self.checked(Decimal(token), span)
        elif token in ("true", "false"):
            value = token == "true"
        elif IDENTIFIER.fullmatch(token):
            value = self.named(_name(token), depth)
        elif len(token) > 1 and token[0] == '"':
            value = symbol(re.sub(r"\\(.)", lambda escape: ESCAPES.get(escape[1], escape[1]), token[1:-1]))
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

    def until(self, depth: int, *closers: str, starts: list[int] | None = None) -> list[Data]:
        items = []
        while self.token not in closers:
            if starts is not None:
                starts.append(self.span.start)
            items.append(self.value(depth + 1))
            if self.token not in closers and not self.take(","):
                raise self.expected(f"',' or '{closers[0]}'")
        return items

    def rows(self, depth: int) -> list[list[Data]]:
        rows: list[list[Data]] = []
        while not self.take("|]"):
            start, row = self.span, self.until(depth, "|", "|]")
            if rows and len(row) != len(rows[0]):
                raise TollensError(f"this row has {len(row)} items, and the first has {len(rows[0])}", start)
            rows.append(row)
            self.take("|")
        return rows

    def shaped_array(self, dimensions: int, depth: int) -> Data:
        start = self.span
        self.advance()
        self.expect("(")
        axes = [self.axis(depth, start, dimensions) for _ in range(dimensions)]
        level, row_lengths = self.cells(depth)
        self.take(",")
        if self.token != ")":
            raise _misshapen(start, dimensions)
        self.advance()
        sizes = self.shape(axes, len(level), row_lengths, start)
        if len(level) != prod(sizes):
            raise TollensError(f"the index sets call for {prod(sizes)} items, not {len(level)}", start)
        if any(map(_starts_elsewhere, axes)):
            self.notices.append(Notice("this array is indexed from 1 here, whatever its index sets", start))
        for size in reversed(sizes[1:]):
            level = [level[at : at + size] for at in range(0, len(level), size or 1)]
        return level

    def axis(self, depth: int, array: Span, dimensions: int) -> _Axis:
        start, nesting = self.span.start, 0
        tokens: list[str] = []
        while nesting or self.token != ",":
            nesting += (self.token in ("(", "{", "[")) - (self.token in (")", "}", "]"))
            if nesting < 0 or self.token in (";", ""):
                raise _misshapen(array, dimensions)
            tokens.append(self.token)
            self.advance()
        members = None
        if not tokens or tokens[0] in ("{", "[") or self.is_defined(tokens):
            self.seek(start)
            if not isinstance(given := self.value(depth + 1), list):
                raise _misshapen(array, dimensions)
            members = given
        self.expect(",")
        return _Axis("".join(tokens), members)

    def is_defined(self, tokens: list[str]) -> bool:
        """Whether these are a value or a range without arithmetic, and the file has each name in it."""
        names = [_name(token) for token in tokens if IDENTIFIER.fullmatch(token)]
        plain = len(tokens) == 1 or (len(tokens) == 3 and tokens[1] == "..")
        return plain and all(n in self.values or n in self.outline.starts or self.enum_of([n]) for n in names)

    def cells(self, depth: int) -> tuple[list[Data], set[int]]:
        """An array's items, and how many of them its rows or its lines have."""
        start = self.span
        if self.take("[|"):
            rows = self.rows(depth + 1)
            return [cell for row in rows for cell in row], {len(row) for row in rows}
        if not self.take("["):
            if not isinstance(items := self.value(depth + 1), list):
                raise TollensError("expected a list", start)
            return items, set()
        starts: list[int] = []
        items = self.until(depth + 1, "]", starts=starts)
        self.advance()
        lengths = [len(list(line)) for _, line in groupby(starts, lambda at: self.source.locate(at)[0])]
        return items, set(lengths if len(lengths) > 1 else ())

    def shape(self, axes: list[_Axis], count: int, row_lengths: set[int], array: Span) -> list[int]:
        """Index sets that only the model defines get their sizes from the count, or else from the rows."""
        sizes = self.sizes | {axis.text: len(axis.members) for axis in axes if axis.members is not None}
        texts = [axis.text for axis in axes]
        missing = [text for text in dict.fromkeys(texts) if text not in sizes]
        if not count:
            return [sizes.get(text, 0) for text in texts]
        by_rows = len(missing) == 2 and texts[-1] in missing and len(row_lengths) == 1
        if by_rows:
            [sizes[texts[-1]]] = row_lengths
        if unsettled := [text for text in texts if text not in sizes]:
            known = prod(sizes[text] for text in texts if text in sizes)
            sizes[unsettled[0]] = size = round((count // (known or 1)) ** (1 / len(unsettled)))
            if len(set(unsettled)) > 1 or known * size ** len(unsettled) != count:
                message = f"cannot tell the shape of these {count} items without {' and '.join(missing)}"
                hint = "define each index set in this file, or write it out, as in 1..9"
                raise TollensError(message, array, hint)
            if not by_rows:
                self.sizes[unsettled[0]] = size
        shape = [sizes[text] for text in texts]
        if by_rows:
            message = f"this array is read as {' by '.join(map(str, shape))}, as it is laid out"
            hint = f"this file does not give {' or '.join(missing)}"
            self.notices.append(Notice(message, array, hint))
        return shape


def _name(token: str) -> str:
    return symbol(token.strip("'"))


def _misshapen(array: Span, dimensions: int) -> TollensError:
    return TollensError(f"{array.text} takes {dimensions} index sets and a list", array)


def _starts_elsewhere(axis: _Axis) -> bool:
    if axis.members is None:
        return ".." in axis.text and not axis.text.startswith("1..")
    return axis.members != list(range(1, len(axis.members) + 1))
