import unicodedata

import pytest
from syntax.trees import bare, read, shape, written

from tollens.base.errors import TollensError
from tollens.base.limits import Limits
from tollens.base.text import read_text
from tollens.syntax import tree
from tollens.syntax.parser import parse


@pytest.mark.parametrize(
    ("text", "bracketed"),
    [
        ("a <-> b -> c | d ^ e & not f", "a <-> (b -> (c | (d ^ (e & (not f)))))"),
        ("not x = 3", "not (x = 3)"),
        ("!x = 3", "(not x) = 3"),
        ("x & y == 0", "x & (y = 0)"),
        ("x in 1..n + 1 << 2", "x in (1..((n + 1) << 2))"),
        ("a - b * -c ** 2", "a - (b * (-(c ** 2)))"),
        ("a ** b ** -c", "a ** (b ** (-c))"),
        ("-a[1]'[2]", "-(((a[1])')[2])"),
        ("a & exists i in S: b | c <-> d", "a & (exists i in S: ((b | c) <-> d))"),
        ("a * if c then x else y + 1 = z", "a * (if c then x else ((y + 1) = z))"),
        ("not forall i in S: a -> b", "not (forall i in S: (a -> b))"),
        ("exists i in S: forall j in T: a", "exists i in S: (forall j in T: a)"),
        ("a ** if c then 1 else 2", "a ** (if c then 1 else 2)"),
        ("p = not q & r", "(p = (not q)) & r"),
        ("~¬p", "not (not p)"),
        ("x<-1", "x < (-1)"),
        ('forall c in C where c != "red": p', 'forall c in C where (c != "red"): p'),
    ],
)
def test_precedence(text, bracketed):
    assert shape(text) == shape(bracketed)


@pytest.mark.parametrize(
    ("pattern", "spellings"),
    [
        ("a {} b", "iff IFF <-> <=> ↔ ⇔ ≡ ⟺ <−>"),
        ("a {} b", "implies Implies -> => → ⇒ ⊃ ⟹ −> –>"),
        ("a {} b", "or OR | || \\/ ∨"),
        ("a {} b", "xor XOR ^ ⊕"),
        ("a {} b", "and And & && /\\ ∧"),
        ("{} a", "not NOT ¬ ! ~ ∼"),
        ("a {} b", "= =="),
        ("a {} b", "!= ≠"),
        ("a {} b", "<= ≤"),
        ("a {} b", ">= ≥"),
        ("a {} b", "- − –"),
        ("a {} b", "in ∈"),
        ("{} i in S: a", "forall ∀"),
        ("{} i in S: a", "exists ∃"),
        ("{}", "true TRUE True ⊤"),
        ("{}", "false FALSE ⊥"),
        ("{}", "1000 1_000 0x3E8 0b1111101000"),
        ("a = {}", '"red" “red” „red“ “red"'),
        ("a = {}", '"it\'s" “it’s”'),
        ("a{} = b", "' ’ ′"),
    ],
)
def test_spellings(pattern, spellings):
    texts = [pattern.format(spelling) for spelling in spellings.split()]
    assert len({shape(unicodedata.normalize(form, text)) for text in texts for form in ("NFC", "NFD")}) == 1


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("a &\n\n  # why\n b", "a & b"),
        ("a\n  & b\n-> c", "a & b -> c"),
        ("a\n + b\n = c\n not in S", "a + b = c not in S"),
        ("x = a -\n b", "x = a - b"),
        ("a\n-b = c", "a; -b = c"),
        ("a\nnot b\n(c)\n[d] = e", "a; not b; c; [d] = e"),
        ("(a\n\n-\nb)", "a - b"),
        ("(forall i in S:\na)", "(forall i in S: a)"),
        ("x = if a\nthen\nb\nelse\nc", "x = if a then b else c"),
        ("forall i in S,\n j in T\n where\n c: a", "forall i in S, j in T where c: a"),
        ("forall i in S: a; b", "forall i in S: a\nb"),
        ("forall i in S:\n\ta; b\n\n# note\n\tc\nd", "forall i in S:\n a\n b\n c\nd"),
        ('forall i in S: "x": forall j in T:\n  a\nb', 'forall i in S:\n "x":\n  forall j in T: a\nb'),
        ("\n    a\n    forall i in S:\n        b\n    c\n  ", "a\nforall i in S: b\nc"),
        (";a;;b;\n", "a\nb"),
        ("a\r\nforall i in S:\r\n  b\r\n", "a\nforall i in S: b"),
        ("\ufeffa\u00a0&\u200b b\u200b\nforall i in S:\n\u00a0 c\n  d", "a & b\nforall i in S:\n c\n d"),
        ("[1, 2,] = f(a,)", "[1, 2] = f(a)"),
        ("exists i in S:\n  a\n  forall j in T: b\nc", "exists i in S: a & forall j in T: b\nc"),
        ('prove "x":\n  let t = a\n  t\n  b', 'prove "x": forall t in [a]: t & b'),
        ("init:\n  a", "init a"),
        ("# nothing", ""),
    ],
)
def test_layout(text, plain):
    assert shape(text) == shape(plain)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("input -> output", tree.Constraint),
        ("state", tree.Constraint),
        ("show & var | let", tree.Constraint),
        ("step not in S", tree.Constraint),
        ("step - 1 = x", tree.Constraint),
        ("step' = step", tree.Constraint),
        ("var reach[1..2]: bool\nreach[1]", tree.Constraint),
        ("def step(x) = x\nstep(a)", tree.Constraint),
        ("var input, state: bool", tree.Var),
        ("input input: bool", tree.Var),
        ("init(a | b)", tree.Phase),
        ("step -x' = 1", tree.Phase),
        ("reach not a", tree.Claim),
        ("reach [a] = [b]", tree.Claim),
        ("var reach: bool\nreach reach", tree.Claim),
        ("prove(a -> b)", tree.Claim),
        ("minimize - x", tree.Objective),
        ("forall i in S: a", tree.Forall),
        ("(forall i in S: a)", tree.Constraint),
    ],
)
def test_which_statement(text, kind):
    assert type(read(text).statements[-1]) is kind


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("true | b & a & b", "b a"),
        ("let k = 2\nenum E = e\ndef f(x) = x & y\nf(z) | k = e", "y z"),
        ("forall i in [a], (j, k) in i where j | b: k\ni", "a b i"),
        ("any(a & i for i in [b, j], j in i)", "a b j"),
        ('"{n}":\n  t\n  let t = t & u\n  let v = t\n  v\nv', "t u v"),
        ("late & a\nlet late = 1", "a"),
        ("cafe\u0301 & café & p₁ & नमस्ते & _1", "café p₁ नमस्ते _1"),
        ("a\nvar b: bool", ""),
        ("true", ""),
    ],
)
def test_implicit_variables(text, names):
    first = read(text).statements[0]
    implicit = first.names if isinstance(first, tree.Var) and first.implicit else ()
    assert [each.name.name for each in implicit] == names.split()


def test_adding_to_a_program():
    added = read("b & c", after=read("a & b"))
    assert [each.name.name for each in added.statements[0].names] == ["c"]
    assert len(added.statements) == 2
    assert len(read("b & c", after=read("var b: bool")).statements) == 1


def test_spans_point_into_the_original_text():
    [labelled] = written(read("“né {e\u0301}”:  ((a ∨ b)) ∧ (c) # note"))
    conjunction = labelled.body[0].condition
    assert conjunction.span.text == "((a ∨ b)) ∧ (c)"
    assert [operand.span.text for operand in conjunction.operands] == ["a ∨ b", "c"]
    assert labelled.label.parts[1].span.text == "e\u0301"
    assert written(read("forall i in S:\n  a\n\n# note\nb"))[0].span.text == "forall i in S:\n  a"


def test_labels():
    [labelled] = written(read(r'"{i}, { j } in {1, 2} {{i}} \"q\"": a'))
    assert bare(labelled.label.parts)[1:] == (("Name", "i"), ", ", ("Name", "j"), ' in {1, 2} {i} "q"')


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a <-> b <-> c", [("warning", 9)]),
        ("ﬁre -> fire", [("warning", 8)]),
        ("p -> 𝑝", [("warning", 6)]),
        ("p₁ or p1", [("warning", 7)]),
        ("let p = true; \u0440", [("warning", 15)]),
        ("ﬁre -> ﬁre and α and a and é and e", []),
        ("(a <-> b) <-> c", []),
        ("a xor b ^ c ^ d", [("note", 9)]),
        ("a ⊕ b", []),
        ("var a, b: bool; a ^ b", []),
    ],
)
def test_notices(text, expected):
    assert [(notice.severity, notice.span.column) for notice in read(text).notices] == expected


def test_includes_are_relative_and_read_once(tmp_path):
    (tmp_path / "rules").mkdir()
    (tmp_path / "main.tol").write_text('include "rules/a.tol"\ninclude "rules/b.tol"\nreach[1]')
    (tmp_path / "rules/a.tol").write_text('include "b.tol"\ninclude "../main.tol"\nfirst')
    (tmp_path / "rules/b.tol").write_text('include "./a.tol"\nvar reach[1..1], first: bool')
    program = parse(read_text(str(tmp_path / "main.tol")))
    assert bare(program.statements) == shape("var reach[1..1], first: bool\nfirst\nreach[1]")
    assert program.statements[0].span.source.name.endswith("b.tol")
    assert read(f'include "{tmp_path}/rules/a.tol"', after=program).statements == ()


def test_a_long_formula_is_flat():
    [declared, constraint] = read(" | ".join(f"x{i}" for i in range(100_000))).statements
    assert len(declared.names) == len(constraint.condition.operands) == 100_000


@pytest.mark.parametrize(
    "text", ["(" * 5000 + "a" + " & b)" * 5000, "!" * 5000 + "a", "a" + "[1]" * 5000], ids=len
)
def test_nesting(text):
    assert len(written(read(text))) == 1
    with pytest.raises(TollensError, match="nests more than 1,000"):
        read(text, limits=Limits(nesting=1000))


def test_long_numbers():
    assert read("1" + "0" * 5000).statements[0].condition.value == 10**5000
    with pytest.raises(TollensError, match="more than 65,536 bits"):
        read("9" * 100_000)
