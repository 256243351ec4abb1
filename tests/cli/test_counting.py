import json
import subprocess
import sys
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest


def weighted(*lines):
    Path("w.cnf").write_text("\n".join(["p cnf 3 1", *lines, "1 2 0", ""]))
    return "w.cnf"


@pytest.mark.parametrize("certify", [[], ["--certify"]])
@pytest.mark.parametrize(
    ("lines", "expected", "warning"),
    [
        (["c p weight 1 0.3 0", "c p weight 2 1/3 0"], "16/15", ""),
        (["c p weight 1 2 0", "c p weight -1 5e-1 0", "c p weight 3 3 0"], "18", ""),
        (["c p weight 1 -1 0", "c p weight -1 2 0"], "0", ""),
        (
            ["c p show 1 0", "c p weight 1 0.25 0", "c p weight 2 0.5 0"],
            "1",
            "variable 2 is not counted over",
        ),
        (["c t mc", "c p weight 1 0.25 0"], "6", "asks for a plain count"),
        (["c p weight 1 1/0 0", "c p weight 1 1e99999999 0"], "6", "is not 'c p weight"),
        (["c p weight 1 2 0", "c p weight 1 3 0"], "10", "has a weight already"),
        (["c p weight 1 0.5 0", "c MUST MULTIPLY BY 3 0"], "9", ""),
    ],
)
def test_weighted_counts(tollens, lines, expected, warning, certify):
    code, out, err = tollens("count", weighted(*lines), *certify)
    assert (code, out.split()[0]) == (0, expected)
    assert warning in err if warning else not err
    count = json.loads(tollens("count", "w.cnf", "--json")[1])["count"]
    assert count == (expected if "/" in expected else int(expected))


def test_a_weighted_cnf_is_drawn_from_by_weight(tollens):
    out = tollens("solve", "--random", weighted("c p weight 3 0.9 0"), "-n", "500", "--seed", "1", "--json")[
        1
    ]
    assert 425 < Counter(each["3"] for each in json.loads(out)["solutions"])[True] < 475
    assert "negative" in tollens("solve", weighted("c p weight 3 -1 0"), "--random")[2]
    assert "weight 0" in tollens("solve", weighted("c p weight 3 0 0", "c p weight -3 0 0"), "--random")[2]


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_thousands_of_digits(options):
    command = [
        sys.executable,
        "-m",
        "tollens",
        "count",
        "-e",
        "var x[1..20000]: bool; x[1] or x[2]",
        *options,
    ]
    assert str(Decimal(3 * 2**19998)) in subprocess.run(command, capture_output=True, text=True).stdout


def test_the_seed_of_a_draw_is_in_its_statistics(tollens):
    draw = ["solve", "-e", "var x: 1..10**15; x > 7", "--random", "--json", "--stats"]
    first = json.loads(tollens(*draw)[1])
    again = json.loads(tollens(*draw, "--seed", str(first["stats"]["seed"]))[1])
    assert first["solutions"] == again["solutions"] != json.loads(tollens(*draw)[1])["solutions"]


def test_a_draw_that_is_out_of_reach_names_the_way_out(tollens):
    latin = "var x[1..12, 1..12]: 1..12\nforall i in 1..12: distinct(x[i]) and distinct(x[*, i])"
    code, out, err = tollens("solve", "-e", latin, "--random", "--timeout", "1")
    assert (code, out) == (3, "unknown: the search was stopped\n")
    assert "--random=quick" in err


@pytest.mark.parametrize("other", [["--all"], ["--unique"], ["--algorithm", "dpll"], ["--random=fair"]])
def test_what_does_not_go_with_random(tollens, other):
    assert tollens("solve", "-e", "a or b", "--random", *other)[0] == 2


@pytest.mark.parametrize(("least", "claim"), [(4, "no solution is better"), (30, "there is no solution")])
def test_a_draw_from_the_best_keeps_its_certificate(tollens, least, claim):
    text = f"var x: 0..20; x >= {least}; minimize x"
    [certificate] = json.loads(tollens("solve", "-e", text, "--random", "--certify", "--json")[1])[
        "certified"
    ]
    assert certificate.startswith(claim)


def test_shares_in_json(tollens):
    result = json.loads(tollens("forced", "-e", "var a, b: 1..3; a < b; b > 2", "--shares", "--json")[1])
    assert (result["count"], result["forced"]) == (2, {"b": 3})
    assert result["shares"] == {"a": [{"value": v, "count": 1, "share": 0.5} for v in (1, 2)]}
