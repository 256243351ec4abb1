"""Comparisons that sweeping cannot settle."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tollens
from tollens.base.errors import Source
from tollens.formats.circuits.bench import parse_bench
from tollens.solving.search import Settings
from tollens.tasks.equiv import sweep
from tollens.tasks.equiv.compare import compare


def multiplier(width, wallace, wrong_at=None):
    """Columns are added one bit after another, as in an array, or in layers."""
    lines = [f"INPUT({word}[{at}])" for word in "ab" for at in range(width)]

    def gate(kind, *operands):
        lines.append(f"g{len(lines)} = {kind}({', '.join(operands)})")
        return f"g{len(lines) - 1}"

    columns = [[] for _ in range(2 * width + 1)]
    for i in range(width):
        for j in range(width):
            columns[i + j].append(gate("AND", f"a[{i}]", f"b[{j}]"))
    for at, column in enumerate(columns[:-1]):
        while len(column) > 1:
            x, y, *z = [column.pop(0 if wallace else -1) for _ in column[:3]]
            half, carry = gate("XOR", x, y), gate("AND", x, y)
            column.append(gate("XOR", half, *z) if z else half)
            columns[at + 1].append(gate("OR", carry, gate("AND", half, *z)) if z else carry)
        if wrong_at and at == width:
            names = [f"{word}[{place}]" for word in "ab" for place in range(width)]
            bits = [name if wrong_at >> place & 1 else gate("NOT", name) for place, name in enumerate(names)]
            column[0] = gate("XOR", column[0], gate("AND", *bits))
        lines += f"OUTPUT(p[{at}])", f"p[{at}] = BUF({column[0]})"
    return "\n".join(lines)


def netlist(text):
    return parse_bench(Source("circuit.bench", text))


def problem(text):
    return tollens.parse(text)._problem


def compared(first, second, **options):
    return compare(first, second, Settings(**{"certify": True, **options}))


@pytest.mark.parametrize(
    "other",
    [
        lambda: netlist(multiplier(9, True)),
        lambda: problem("var a, b: bits(9)\nlet p = bits(a, 18) * bits(b, 18)\nshow a, b, p"),
        lambda: problem("var p: bits(18); var a, b: bits(9)\np = bits(a, 18) * bits(b, 18)"),
    ],
    ids=["netlist", "formula", "equation"],
)
def test_multipliers(other):
    result = compared(netlist(multiplier(9, False)), other())
    assert result.status == "proved" and "all 262,144 cases" in result.certified[0]
    result = compared(netlist(multiplier(9, False, 300 << 9 | 411)), other())
    assert result.status == "refuted" and result.stats["conflicts"] < 10_000


def test_a_kept_proof_is_by_clauses_alone_and_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(sweep, "FIRST_TURN", 0)
    result = compared(netlist(multiplier(4, True)), netlist(multiplier(4, False)), proof_folder=str(tmp_path))
    assert "DRAT" in result.certified[0] and "clauses alone" in result.warnings[0].message


def test_parity_in_two_orders():
    def chain(step):
        lines = [f"INPUT(x{at})" for at in range(1, 101)] + ["OUTPUT(s100)", f"s1 = BUF(x{step})"]
        for at in range(2, 101):
            pair = f"(s{at - 1}, x{at * step % 101})"
            lines += [f"s{at} = XOR{pair}"] if step == 1 else [f"s{at} = AND(o{at}, n{at})"]
            lines += f"o{at} = OR{pair}", f"n{at} = NAND{pair}"
        return netlist("\n".join(lines))

    result = compared(chain(1), chain(17))
    assert result.status == "proved" and "on parities confirmed" in result.certified[-1]


def test_pigeons_against_false():
    declared = "var s[0..14, 1..14]: bool\n"
    pigeons = declared + "forall p in 0..14: any(s[p])\nforall h in 1..14: count(s[*, h]) <= 1"
    result = compared(problem(pigeons), problem(declared + "false"))
    assert result.status == "proved" and " confirmed" in result.certified[0]


def test_wide_words_are_multiplied_out():
    shown = "var a, b, c: bits(32)\nlet y = {}\nshow a, b, c, y".format
    result = compared(problem(shown("a * (b + c)")), problem(shown("a * b + a * c")), timeout=20)
    assert result.status == "proved" and "on polynomials confirmed" in result.certified[0]


values = st.sampled_from(
    ["k + 1", "2 * k - k + 1", "k * k", "6 // k", "w + 1", "w - 3", "k > 0", "int(w)", "h"]
)
rules = st.sampled_from(["true", "k != 0", "k * k > 0", "h", "h = (k > 0)", "w[0]", "w % 2 = 1", "false"])
models = st.builds(
    "var k: {}; var w: bits(2); var h: bool\nlet y = {}\n{}\nshow {}".format,
    st.sampled_from(["0..2", "0..2", "0..2", "-1..2"]),
    values,
    rules,
    st.just("k, w, y"),
)


@settings(max_examples=settings().max_examples // 4)
@given(models, models, st.booleans())
def test_a_shortcut_at_once_changes_no_answer(first, second, simulation):
    expected = compared(problem(first), problem(second), options={"reason": 0}).status
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sweep, "FIRST_TURN", 0)
        patch.setattr(sweep.Sweeper, "_at_random", lambda self: None)
        options = {"simulation": int(simulation)}
        assert compared(problem(first), problem(second), options=options).status == expected
