"""From text to tokens. Every spelling of an operator becomes the one that the grammar uses."""

import re
import unicodedata
from typing import NamedTuple


class Token(NamedTuple):
    """`kind` is a terminal of the grammar, or NEWLINE, or STRAY for text that the language has no use for.

    A NEWLINE stands for a run of line ends, blank lines and comments; its text is the next indentation.
    """

    kind: str
    text: str
    start: int
    end: int


SPELLINGS = {
    "iff": "<-> <=> ↔ ⇔ ≡ ⟷ ⟺",
    "implies": "-> => → ⇒ ⊃ ⟶ ⟹",
    "or": "| || \\/ ∨",
    "xor": "^ ⊕",
    "and": "& && /\\ ∧",
    "not": "¬",
    "!": "! ~",
    "!=": "!= ≠ =\u0338",  # a decomposed ≠
    "<=": "<= ≤ ⩽",
    ">=": ">= ≥ ⩾",
    "in": "∈",
    "not in": "∉ ∈\u0338",
    "forall": "∀",
    "exists": "∃",
    "TRUTH": "⊤ ⊥",
}
PLAIN = "= == < > .. << >> + - * // % ** ' ( ) [ ] { } , : := ;"
SIGNS = {sign: kind for kind, signs in SPELLINGS.items() for sign in signs.split()}
SIGNS |= {sign: sign for sign in PLAIN.split()}
# Other tools' signs, kept in one piece so that the error can name them.
FOREIGN = "<--> <==> --> ==> <-- === !== =/= ... /* <> =< /= ~= += -= :: ~>"

ANY_CASE = {word: word for word in ("and", "or", "not", "xor", "implies", "iff")}
ANY_CASE |= {"true": "TRUTH", "false": "TRUTH"}
RESERVED = frozenset({"forall", "exists", "if", "then", "else", "for", "in", "where"})

INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
SPACES = "\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"
CURLY_QUOTES = "“”„‟"
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"

# One character for one, so that offsets stay those of the original.
_PASTED = str.maketrans(
    dict.fromkeys(SPACES, " ")
    | dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("‘’′", "'")
    | dict.fromkeys("\r\u0085\u2028\u2029", "\n")
    | {"∼": "~", "∗": "*", "∣": "|"}
)
_VISIBLE = str.maketrans(dict.fromkeys(INVISIBLE + "\f\v"))
_LONG_SIGNS = sorted((sign for sign in [*SIGNS, *FOREIGN.split()] if len(sign) > 1), key=len, reverse=True)
_TOKEN = re.compile(
    rf'''[ \t\f\v{INVISIBLE}]*+(?:
      (?P<word>    [^\W\d]\w* )
    | (?P<NUMBER>  \d\w* (?:\.\d\w*)? )
    | (?P<NEWLINE> (?: (?:\#.*+)? (?:\n|\Z) (?P<indent>[ \t\f\v{INVISIBLE}]*+) )++ )
    | (?P<MAP>     """ (?s:.*?) """(?!") )
    | (?P<STRAY>   """ (?s:.*) )
    | (?P<STRING>  "(?:[^"\\\n]|\\.)*+"
                 | ["{CURLY_QUOTES}] (?:[^"{CURLY_QUOTES}\\\n]|\\.)*+ ["{CURLY_QUOTES}] )
    | (?P<sign>    {"|".join(map(re.escape, _LONG_SIGNS))} | <-(?=\s) | \\[A-Za-z]{{2,}} | . )
    )''',
    re.VERBOSE,
)


def scan(original: str) -> list[Token]:
    """The tokens of a text. The first and the last are NEWLINEs."""
    text = original.translate(_PASTED)
    margin = text[: len(text) - len(text.lstrip(" \t" + INVISIBLE))]
    tokens = [Token("NEWLINE", margin.translate(_VISIBLE), 0, 0)]
    position = 0
    while position < len(text) and (match := _TOKEN.match(text, position)):
        kind = match.lastgroup or ""
        start, position = match.span(kind)
        written = match[kind]
        if kind == "word":
            if not text[start : position + 1].isascii():
                position = _end_of_name(text, start)
                written = normal_name(text[start:position])
            kind = word_kind(written) if written else "STRAY"
            position = max(position, start + 1)
        elif kind == "sign":
            kind = SIGNS.get(written, "STRAY")
        elif kind in ("STRING", "MAP"):
            written = original[start:position]
        elif kind == "NEWLINE":
            written = match["indent"].translate(_VISIBLE)
            if tokens[-1].kind == "NEWLINE":
                tokens.pop()
        if kind == "in" and tokens[-1].kind == "not":
            kind, written, start = "not in", "not in", tokens.pop().start
        tokens.append(Token(kind, written, start, position))
    if tokens[-1].kind != "NEWLINE":
        tokens.append(Token("NEWLINE", "", len(text), len(text)))
    return tokens


def word_kind(word: str) -> str:
    return word if word in RESERVED else ANY_CASE.get(word.lower(), "NAME")


def normal_name(written: str) -> str:
    return unicodedata.normalize("NFC", written.translate(_VISIBLE))


def is_name(text: str) -> bool:
    return bool(text) and not text[0].isdigit() and _end_of_name(text, 0) == len(text)


def _end_of_name(text: str, position: int) -> int:
    """`\\w` will not do: it leaves out accents and vowel signs, and takes in ² and ½."""
    while position < len(text):
        character = text[position]
        if not (("_" + character).isidentifier() or character in SUBSCRIPTS + INVISIBLE) or character == "·":
            break
        position += 1
    return position
