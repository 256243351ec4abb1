import sys
import threading

import pytest

import tollens

# How a model starts, and its nth addition.
GROWING = {
    "rules": ("var x[0..999]: 0..3", "x[{n}] != x[{m}]"),
    "declarations": ("var x0: 0..3", "var x{m}: 0..3; let s{m} = x{m} + x{n}; s{m} < 5; show x{m}"),
    "functions": ("var a: bool", "def f{n}(p) = p or a; param k{n} = 1; prove f{n}(a)"),
    "keywords": ("var x[0..999]: 0..3", "x[{n}] != x[{m}] + gap"),
    "formula": ("", "α{n} -> α{m}"),
    "warnings": ("var b[0..999]: bool", "b[{n}] = b[{m}] or b[0]"),
    "machine": ("state x0: 0..3", "state x{m}: 0..3; step x{m}' = x{n}; invariant x{m} < 4; show x{m}"),
}


def lines_run(work):
    """How many lines of Python the work takes, on any thread."""
    lines = 0

    def trace(frame, event, argument):
        nonlocal lines
        lines += 1
        return trace

    usual = sys.gettrace(), threading.gettrace()
    sys.settrace(trace), threading.settrace(trace)
    try:
        work()
    finally:
        sys.settrace(usual[0]), threading.settrace(usual[1])
    return lines


@pytest.mark.parametrize(
    ("kind", "solved"), [(kind, solved) for kind in GROWING for solved in {False, kind != "machine"}]
)
def test_a_late_addition_costs_what_an_early_one_does(kind, solved):
    start, addition = GROWING[kind]
    model = tollens.parse(start)
    if solved:
        model.solve()

    def add(numbers):
        for n in numbers:
            model.add(addition.format(n=n, m=n + 1), **({"gap": n} if kind == "keywords" else {}))

    add(range(10))
    early = lines_run(lambda: add(range(10, 20)))
    add(range(20, 300))
    assert lines_run(lambda: add(range(300, 310))) < 1.1 * early


@pytest.mark.parametrize(
    "mistake",
    [
        "invariant moved",
        "init moved",
        "show moved",
        "step moved'",
        "prove true",
        "x = z",
        "x +",
        "state x: bool",
    ],
)
def test_a_machine_is_as_it_was_after_an_error(mistake):
    model = tollens.parse("var top: 3..3")
    for text in "state x: 0..3; init x = 0", "let moved = x' = x + 1", "step moved":
        model.add(text)
    with pytest.raises(tollens.TollensError):
        model.add(f"state y: bool; step false; {mistake}")
    model.add("state y: bool; reach x = top")
    assert [state["x"] for state in model.verify().claims[0].trace] == [0, 1, 2, 3]


@pytest.mark.parametrize("solved", [False, True])
def test_a_failed_addition_leaves_no_warning_and_loses_none(solved):
    model = tollens.parse("var a, b, c: bool; a = b or c")
    if solved:
        model.solve()
    model.add("b = c or a")
    with pytest.raises(tollens.TollensError):
        model.add("c = a or b; d")
    assert [notice.span.text for notice in model.warnings] == ["a = b", "b = c"]
    assert model.count() == 5 and len(model.solve().warnings) == 2


def test_a_file_is_included_once_unless_its_addition_failed(tmp_path):
    (tmp_path / "x.tol").write_text("var x: 1..3")
    model, include = tollens.parse(""), f'include "{tmp_path}/x.tol"'
    with pytest.raises(tollens.TollensError):
        model.add(f"{include}; y")
    for text in include, "x > 1", include:
        model.add(text)
    assert model.count() == 2


def test_a_parameter_may_be_declared_later(tmp_path):
    (tmp_path / "data.json").write_text('{"n": 4}')
    model = tollens.parse("var x: 1..9", tmp_path / "data.json")
    assert model.warnings
    model.add("param n; x = n")
    assert not model.warnings and model.solve()["x"] == 4
