from itertools import product

import pytest

import tollens

HEAD = "use grid\nvar g[0..2, 1..3]: 0..0\n"


def value_of(expression, head=HEAD):
    return tollens.parse(f"{head}let result = {expression}\nshow result").solve()["result"]


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("cells(g)", [[r, c] for r in range(3) for c in (1, 2, 3)]),
        ('cells(["ab", "c"])', [[1, 1], [1, 2], [2, 1]]),
        ("beside(g, 0, 2)", [[0, 1], [0, 3], [1, 2]]),
        ("beside(g, g[0, 1], 1)", [[0, 2], [1, 1]]),
        ("around(g, 2, 3)", [[1, 2], [1, 3], [2, 2]]),
        ("len(around(g, 1, 2))", 8),
        ("ray(g, 2, 1, -1, 1)", [[1, 2], [0, 3]]),
        ("ray(g, 1, 0, 0, 1)", [[1, 1], [1, 2], [1, 3]]),
        ("ray(g, g[0, 1], 1, 1, 0)", [[1, 1], [2, 1]]),
        ("ray(g, 0, 1, -1, 0) + ray(g, 1, 1, 0, 0)", []),
        ('areas(["ba", "bb"])', {"b": [[1, 1], [2, 1], [2, 2]], "a": [[1, 2]]}),
        ("turns([(5, 0), (4, 0)])", [[[1, 1], [2, 1]], [[1, 1], [1, 2]]]),
        ("len(turns([(1, 2), (1, 3), (2, 1), (2, 2), (3, 2)]))", 8),
        ("len(turns([(0, 0), (0, 1), (1, 0), (1, 1)]))", 1),
        ("placements([(1, 1), (2, 1), (3, 1)], [[0, 0, 0]])", [[[1, 1], [1, 2], [1, 3]]]),
        ("len(placements([(1, 1), (1, 2), (2, 1)], g))", 16),
        ("[degree([[2], [0]], [[1, 0]], r, c) for r in 1..2, c in 1..2]", [3, 2, 1, 0]),
    ],
)
def test_function(expression, expected):
    assert value_of(expression) == expected


def is_one_loop(joins):
    points = [point for join in joins for point in join]
    reached = set(points[:1])
    for _ in joins:
        reached.update(*[join for join in joins if reached & set(join)])
    return bool(joins) and all(points.count(point) == 2 for point in points) and reached == set(points)


def test_loop_against_its_definition():
    across = [((r, c), (r, c + 1)) for r in range(2) for c in range(3)]
    down = [((0, c), (1, c)) for c in range(4)]
    expected = {
        flags
        for flags in product([False, True], repeat=10)
        if is_one_loop([join for join, on in zip(across + down, flags, strict=True) if on])
    }
    head = "use grid; var a[1..2, 1..3], d[1..1, 1..4]: bool; "
    found = {
        (*each["a"][0], *each["a"][1], *each["d"][0])
        for each in tollens.parse(head + "loop(a, d)").solutions()
    }
    assert found == expected
    assert tollens.parse(head + "not loop(a, d)").count() == 2**10 - len(expected)


@pytest.mark.parametrize("order", [1, -1])
def test_the_model_and_the_library_do_not_disturb_each_other(order):
    own = "def cells(g) = 7; def indices(g) = []; def _holds(g, r, c) = false; let r = 5; let g = [[0, 0]]"
    head = "\n".join([own, "use grid; use grid"][::order]) + "\n"
    assert value_of("[cells(g), placements([(1, 1)], g)]", head) == [7, [[[1, 1]], [[1, 2]]]]


def test_an_error_inside_points_at_the_call():
    with pytest.raises(tollens.TollensError, match=r"constant.*\(in areas\(map\)\)") as caught:
        value_of("len(areas(g))")
    assert (caught.value.line, caught.value.span.text) == (3, "areas(g)")


def test_in_a_state_machine():
    text = """
use grid
state on[r in 1..2, 1..2]: bool
init forall (r, c) in cells(on): on[r, c] = (r + c = 2)
step forall (r, c) in cells(on): on[r, c]' = any(on[a, b] for (a, b) in beside(on, r, c))
reach on[2, 2]
"""
    assert len(tollens.parse(text).verify().claims[0].trace) == 3
