import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from syntax.trees import read

from tollens.base.errors import TollensError

# The text, with ‸ where the error points, and words from its message or its hint.
MISTAKES = {
    "var s: ‸set of 1..3": "var member[S]: bool",
    "var ‸set of 1..3: s": "var member[S]: bool",
    "let s = {1} ‸union {2}": "{v for v in a + b}",
    "let s = [1] +‸+ [2]": "joins two lists",
    "minimize a‸, b": "minimize [a, b]",
    "maximize a‸, b": "maximize [a, b]",
    "A'‸B": "between \"'\" and 'B'",
    "let a, b = 1‸, 2": "needs its brackets",
    "var x[i in 1..3 ‸where i > 1]: bool": "filter its set",
    "var x[‸i + 1 in 1..3]: bool": "a name for the index",
    "o‸.items() = 1": 'o["key"]',
    'let m = ‸"""\n#.#': "never closed",
    "let m = ‸'''": "do not make a map",
    "‸from grid import cells": "use grid",
    "use ‸grids": "there is grid",
    "if p ‸then:\n    q": "no 'then'",
    "if p:\n    q\n‸else\n    r": "':' after 'else'",
    "if p: q ‸else: r": "must start a line",
    "if p: q\nr\n‸else: r": "has no 'if'",
    "if p: q\nelse: r\n‸else: r": "has no 'if'",
    "if p ‸{ q }": "braces do not make a block",
    "def f(a):\n    ‸let b = a": "gives nothing",
    "p ‸v q": "write 'or'",
    "a\n‸% note": "starts with '#'",
    "x = 3 ‸// the value": "starts with '#'",
    "x = 3 ‸% it's 3.5": "starts with '#'",
    "p -> q ‸// obviously": "starts with '#'",
    "p = q ‸% same\np": "starts with '#'",
    "var a: 0..3; a = (a+1)%4; foo ‸a = 3": "an operator",
    "var a: 0..3; a = (a + 1) % 4; foo ‸a = 3": "an operator",
    "var a, n: 1..3; a = a // n and a > 1 ‸n": "an operator",
    "var a, n: 1..3; a = a % n ‸n": "an operator",
    "a = b % 4 + 2 ‸c": "an operator",
    "a = b % 4 ‸mod b": "'%'",
    "a = b%c ‸d": "an operator",
    "a = (b\n  % 4) ‸c": "an operator",
    "var a: 0..3\n--a = 2 ‸a": "an operator",
    "x = 3 ‸% x is three": "starts with '#'",
    "x = 3 ‸// 3 apples each": "starts with '#'",
    "x = [1\n ‸% the first: one\n]": "starts with '#'",
    "var Step: 0..3; Step = 1 ‸x": "an operator",
    "var In: 0..3; 1 = In ‸x": "an operator",
    "var array[1..2]: 0..3; array[1] = 1 ‸x": "an operator",
    "x = step\n  ‸y": "no block is open",
    "‸-- a note": "starts with '#'",
    "‸/* a */": "starts with '#'",
    "‸constraint x > 3;": "stands by itself",
    "‸array[1..3] of var int: x;": "var x[1..n]",
    "p ‸\\land q": "write 'and'",
    "p ‸\\to q": "write '->'",
    "a ‸--> b": "write '->'",
    "a ‸<- b": "'a < -b'",
    "x ‸/ 2": "'//'",
    "x ‸mod 2": "'%'",
    "x = ‸3.5": "not an integer",
    "sum(i in 1..3)‸(x[i]) = 1": "sum(x[i] for i in 1..n)",
    "‸2x = 4": "2 * x",
    "x = ‸1e6": "10**6",
    "x = ‸007": "leading zero",
    "x‸² = 4": "**",
    "a ‸\u2603 b": "U+2603 SNOWMAN",
    "x = ‸'red'": "double quotes",
    'x = ‸"red': "never closed",
    "forall i in S‸\n  x[i]": "expected ':'",
    "forall i in S ‸x[i]": "expected ':'",
    "forall i‸, j in S: x": "'(i, j) in S'",
    "forall‸(i in 1..n)(x[i])": "no brackets",
    "‸FORALL i in S: x": "write 'forall'",
    "max(0, x ‸for i in S)": "square brackets",
    "‸step\n  x' = x": "expected ':'",
    '"label" ‸x': "expected ':'",
    "a | b\n‸(a & ": "never closed",
    "a\nsum‸(x[i] for i in 1..n\nf(y) = 3\nz": "never closed",
    "f(a, [b‸)": "expected ']'",
    "a‸)": "closes nothing",
    "(a\n‸b)": "expected an operator",
    "a &‸\n\n# note\n": "expected an expression",
    "x = 1 ‸or\n\nvar y: bool": "nothing follows",
    "enum A = a, b‸,\nvar x: A": "nothing follows",
    "p ∧ q ‸∴ p": "'prove'",
    "x[1‸:3]": "x[a..b]",
    "1..2‸..3": "no step",
    "if p then q‸": "'p -> q'",
    "p + ‸not q = 1": "(not q) or (not q = 1)",
    "var x ‸1..3": "expected ':'",
    "var ‸in: bool": "keyword",
    "var x‸:\n  1..3": "on this line",
    "let f‸(x) = 3": "def f(x)",
    "param n‸: int = 3": "no type",
    "enum C = ‸{a, b}": "enum Colour = red, green",
    "show x‸[1]": "takes names",
    "prove‸": "expected an expression",
    'include ‸"missing.tol"': "no such file",
    '"a": ‸prove p': 'prove "label"',
    "forall i in S:\n  ‸var x: bool": "top level",
    'exists i in S:\n  ‸"a": x': "cannot hold a label",
    "forall i in S‸:\nx": "indented block",
    "a\n  ‸b": "no block is open",
    "x = a\n  ‸- b": "to subtract",
    "forall i in S:\n    a\n  ‸b": "matches no block",
    "forall i in S:\n    a\n\t‸b": "tabs and spaces",
    "forall i in S:\n    a\n‸or b": "the whole block",
    "var reach[1..2]: bool\n‸reach [1]": "your own name",
}


@pytest.mark.parametrize(("marked", "words"), MISTAKES.items())
def test_mistakes(marked, words):
    with pytest.raises(TollensError) as caught:
        read(marked.replace("‸", ""))
    error = caught.value
    assert error.span.start == marked.index("‸")
    assert words in f"{error.message} {error.hint}"


WORDS = """a b v 1 0x 3.5 "s" " ' ( ) [ ] , : ; .. - -- + * ** // % / = < <- & | -> ! not in if then else for
    forall exists where var let def enum param show prove step include minimize constraint \\ { # ∀ é ²"""
PIECES = [*WORDS.split(), "\n", "\n  ", "\n\t", ":\n  ", "\r", "\u0301", "\u200b", "\0", "\ud800"]


@given(st.lists(st.tuples(st.sampled_from(PIECES), st.sampled_from([" ", " ", ""])), max_size=12))
def test_any_text_is_read_or_refused_in_plain_words(pieces):
    text = "".join(piece + gap for piece, gap in pieces)
    try:
        read(text)
    except TollensError as error:
        assert 0 <= error.span.start <= error.span.end <= len(text)
        assert not re.search(r"NAME|NUMBER|STRING|STRAY|DENT|_END|NEWLINE|_INNER", str(error))
        assert "''" not in error.message or "'" in text
