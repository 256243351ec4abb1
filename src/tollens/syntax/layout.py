"""Where statements start and end: continued lines, `;`, blocks, and the words that open a statement."""

from collections.abc import Iterator

from tollens.base.errors import Source, Span, TollensError
from tollens.syntax.scanner import Token

OPENERS = {"(": ")", "[": "]", "{": "}"}
CLOSERS = frozenset(OPENERS.values())
CONNECTIVES = frozenset({"iff", "implies", "or", "xor", "and"})
COMPARATORS = frozenset({"=", "==", "!=", "<", "<=", ">", ">=", "in", "not in"})
BINARY = CONNECTIVES | COMPARATORS | {"..", "<<", ">>", "+", "-", "*", "//", "%", "**"}
TENSES = frozenset({"always", "eventually", "next"})
CONTINUES_AT_END = BINARY | TENSES | {",", ":=", "then", "else", "where", "when", "until"}
CONTINUES_AT_START = CONNECTIVES | COMPARATORS | {"+", "then", "else", "where", "when", "until"}
OPERAND_STARTS = frozenset(
    {"NAME", "NUMBER", "STRING", "MAP", "TRUTH", "{", "not", "!", "forall", "exists", "if"}
)
OPERAND_ENDS = frozenset({"NAME", "NUMBER", "STRING", "MAP", "TRUTH", ")", "]", "}", "'"})

# These are keywords only at the start of a statement, and only where a name would make no sense.
BEFORE_NAMES = frozenset(
    {"var", "state", "input", "param", "let", "def", "enum", "show", "include", "use", "action", "draw"}
)
IN_LOOPS = frozenset(
    {"prove", "invariant", "reach", "property", "fair", "soft", "return"}
)  # also after a ':'
BEFORE_EXPRESSIONS = IN_LOOPS | {"minimize", "maximize", "init", "step", "elif"}
STATEMENT_WORDS = BEFORE_NAMES | BEFORE_EXPRESSIONS
YIELDING = frozenset({"soft", "property", "fair", "return", "elif"})  # in doubt, the model's own name wins
EVERYDAY_WORDS = YIELDING.union(
    ["state", "input", "show", "draw", "use", "init", "step", "invariant", "reach", "action"]
)

# These, like the tenses, are keywords only within one kind of statement.
INFIX_WORDS = {"when": "action", "until": "property"}
SOFT_WORDS = STATEMENT_WORDS | TENSES | frozenset(INFIX_WORDS)


class Taken:
    """The keywords that a model has so far used as names of its own."""

    def __init__(self) -> None:
        self.values: set[str] = set()
        self.functions: set[str] = set()


class Layout:
    """Yields the tokens that the grammar sees. Each statement is followed by _END, a block's owner too."""

    def __init__(self, source: Source, tokens: list[Token], taken: Taken) -> None:
        self.source = source
        self.tokens = tokens
        self.taken = taken
        self.margins = [tokens[0].text]  # the indentation of each open block
        self.within = ""  # "action" in the head of one, and "property" in all of one
        self.depth = 0  # of the blocks around that

    def __iter__(self) -> Iterator[Token]:
        tokens = self.tokens
        brackets = 0
        awaiting_else = 0  # the `then`s of the statement in progress that have none yet
        last: Token | None = None  # of the statement in progress
        for index in range(1, len(tokens) - 1):
            token = tokens[index]
            kind = token.kind
            if kind == "NEWLINE":
                following = self._as_infix(index + 1, last)
                starts_branch = following.kind == "else" and not awaiting_else
                if brackets or (last and not starts_branch and self._continues(last, token.text, following)):
                    continue
                if last and last.kind == ":":
                    yield self._open_block(last, token.text, following)
                else:
                    if last:
                        yield _mark("_END", last.end)
                    yield from self._close_blocks(token, following)
                last = None
                continue
            if kind == ";" and not brackets:
                if last:
                    yield _mark("_END", last.end)
                last = None
                continue
            if last is None and (self.within == "action" or len(self.margins) <= self.depth):
                self.within = ""
            if kind in OPENERS:
                brackets += 1
            elif kind in CLOSERS:
                brackets -= 1
            elif kind == "then":
                awaiting_else += 1
            elif kind == "else" and awaiting_else:
                awaiting_else -= 1
            elif kind == "NAME" and token.text in SOFT_WORDS:
                token = self._as_keyword(index, last, brackets)
            yield token
            last = token

        end = tokens[-1].start
        if last:
            yield _mark("_END", last.end)
        for _ in self.margins[1:]:
            yield from (_mark("_DEDENT", end), _mark("_END", end))
        yield _mark("$END", end)

    def _as_keyword(self, index: int, last: Token | None, brackets: int) -> Token:
        """The word as a keyword if it is one here. Otherwise it is noted as a name."""
        word, gap = self.tokens[index : index + 2]
        runs_on = gap.kind == "NEWLINE" and (brackets or len(gap.text) > len(self.margins[-1]))
        skips = word.text in TENSES and self.within == "property" and runs_on
        following = self._as_infix(index + 1 + bool(skips), word)
        own = self.taken.functions if following.kind == "(" else self.taken.values
        is_clear = following.kind in OPERAND_STARTS or (
            following.kind in ("(", "[", "-") and word.text not in own
        )
        if word.text in INFIX_WORDS:
            is_keyword = self._as_infix(index, last).kind != "NAME"
        elif word.text in TENSES:
            is_keyword = self.within == "property" and is_clear
        elif last is None:
            is_keyword = self._is_keyword(word, following)
        elif last.kind == ":" and not brackets and word.text in IN_LOOPS:
            is_keyword = (is_clear or following.kind == ":") and self._is_keyword(word, following)
        else:
            is_keyword = last.kind == "fair" and word.text == "action" and following.kind == "NAME"
        if not is_keyword:
            own.add(word.text)
            return word
        if word.text in INFIX_WORDS.values():
            self.within, self.depth = word.text, len(self.margins)
        return word._replace(kind=word.text)

    def _as_infix(self, index: int, last: Token | None) -> Token:
        """No name can follow an operand. At the start of a line one can, if the model has such a name."""
        token = self.tokens[index]
        if token.kind != "NAME" or INFIX_WORDS.get(token.text) != self.within:
            return token
        is_own = token.text in self.taken.values or token.text in self.taken.functions
        if not last or last.kind not in OPERAND_ENDS or (is_own and self.tokens[index - 1].kind == "NEWLINE"):
            return token
        return token._replace(kind=token.text)

    def _continues(self, last: Token, margin: str, following: Token) -> bool:
        if last.kind in CONTINUES_AT_END:
            return True
        if last.kind == ":" or following.kind not in CONTINUES_AT_START:
            return False
        outside = len(self.margins) > 1 and self.margins[-2].startswith(margin)
        if outside and following.kind in CONNECTIVES:
            raise self._error(
                f"'{following.text}' could go on from the line above or from the whole block",
                following,
                "indent it to continue the line; or write the block as one expression in brackets",
            )
        return True

    def _open_block(self, colon: Token, margin: str, following: Token) -> Token:
        if self.margins[-1].startswith(margin):
            raise self._error(
                "expected an indented block after ':'", colon, "indent the lines that belong to it"
            )
        self._check_tabs(margin, following)
        self.margins.append(margin)
        return _mark("_INDENT", following.start)

    def _close_blocks(self, newline: Token, following: Token) -> Iterator[Token]:
        margin, margins = newline.text, self.margins
        self._check_tabs(margin, following)
        if len(margin) > len(margins[-1]):
            yield Token("INDENTED", following.text, following.start, following.end)  # no rule takes it
        while len(margin) < len(margins[-1]) and len(margins) > 1:
            margins.pop()
            yield from (_mark("_DEDENT", newline.start), _mark("_END", newline.start))
        if len(margin) > len(margins[-1]):
            hint = "indent it as far as the lines that it belongs with"
            raise self._error("this line's indentation matches no block above it", following, hint)
        margins[-1] = margin  # the whole text may be indented, and its first line the most

    def _check_tabs(self, margin: str, following: Token) -> None:
        if not (margin.startswith(self.margins[-1]) or self.margins[-1].startswith(margin)):
            message = "tabs and spaces are mixed, so this line's block depends on the width of a tab"
            raise self._error(message, following, "indent it with the same characters as the line above")

    def _is_keyword(self, word: Token, following: Token) -> bool:
        kind = following.kind
        if kind in OPERAND_STARTS or kind in (":", "STRAY"):
            return True
        if kind in ("(", "[", "-") and word.text in BEFORE_EXPRESSIONS:
            return self._takes_operand(word, following)
        if word.text in EVERYDAY_WORDS or word.text in self.taken.values | self.taken.functions:
            return False
        return kind not in CONNECTIVES | COMPARATORS or kind == "in"

    def _takes_operand(self, word: Token, sign: Token) -> bool:
        """Tell `reach (a or b)`, `reach [a] = b` and `reach -a = b` from a call, an index, a difference."""
        is_taken = word.text in (self.taken.functions if sign.kind == "(" else self.taken.values)
        apart = sign.start > word.end
        if sign.kind == "-":
            apart = apart and not self.source.text[sign.end : sign.end + 1].isspace()
        if is_taken and apart and word.text not in YIELDING:
            name = f"'{word.text} - …'" if sign.kind == "-" else f"'{word.text}{sign.kind}…' with no space"
            message = f"'{word.text}' could be your own name here, or start a statement"
            raise self._error(message, word, f"for the name write {name}; for the statement, rename yours")
        return not is_taken and (apart or sign.kind == "(" or word.text not in EVERYDAY_WORDS)

    def _error(self, message: str, token: Token, hint: str) -> TollensError:
        return TollensError(message, Span(self.source, token.start, token.end), hint)


def _mark(kind: str, position: int) -> Token:
    return Token(kind, "", position, position)
