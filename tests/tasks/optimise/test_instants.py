"""A rule for each instant, however it is spelt, against the evaluator on every assignment."""

from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from random_models import brute_force

import tollens
from tollens.compile.operations import schedules

TASKS = "for j in 1..3"
RUNS = [
    "s[j] <= t < s[j] + d[j]",
    "s[j] < t and t <= s[j] + d[j]",
    "s[j] + d[j] > t >= s[j]",
    "t in s[j]..s[j] + d[j] - k",
    "(j != 2 or on) and t >= s[j] and s[j] + d[j] >= t",
    "s[j] <= t < s[4 - j]",
]
LOADS = [
    "sum({need} {tasks} where {runs})",
    "sum({need} * ({runs}) {tasks})",
    "sum(if {runs} then {need} else 0 {tasks})",
    "count({runs} {tasks})",
    "count(s[j] > 0 {tasks} where {runs})",
]
NEEDS = ["n[j]", "n[j] + on", "k"]
LIMITS = ["{load} <= {most}", "{load} < {most}", "{most} >= {load}"]
LOOPS = ["t in {instants}", "r in 1..2, t in {instants}", "t in {instants}, r in 1..2 where r > 1"]

# Each of these looks much like a resource, and is none.
NEAR_MISSES = {
    "runs": [
        "s[j] <= t",
        "s[j] <= t < t + d[j]",
        "s[j] = t",
        "s[j] <= t or t < d[j]",
        "s[j] <= t < s[j + k]",
    ],
    "need": ["n[j] - 2", "n[j] * t", "6 // s[j]", "bits(n[j], 2)"],
    "most": ["t", "4 // k"],
    "tasks": ["for j in 1..3, t in 1..2", "for j in 1..min(t, 3)"],
    "instants": ["[0, 2]", "3..2"],
}


def rule(random):
    low = random.randint(-1, 2)
    parts = {
        "runs": random.choice(RUNS),
        "need": f"({random.choice(NEEDS)})",
        "most": random.choice(["1", "2", "3", "k", "k - on"]),
        "tasks": TASKS,
        "instants": f"{low}..{low + random.randint(0, 4)}",
    }
    if random.random() < 0.4:
        part = random.choice(list(NEAR_MISSES))
        parts[part] = random.choice(NEAR_MISSES[part]).join("()" if part == "need" else ["", ""])
    load = random.choice(LOADS).format(**parts)
    return (
        f"forall {random.choice(LOOPS).format(**parts)}: {random.choice(LIMITS).format(load=load, **parts)}"
    )


def test_against_brute_force(monkeypatch):
    found, timetable = [], schedules.timetable
    monkeypatch.setattr(schedules, "timetable", lambda *given: found.append(timetable(*given)) or found[-1])

    @given(st.integers(0, 2**32).map(Random))
    def agrees(random):
        d, n, w = ([random.randint(low, 3) for _ in range(3)] for low in (0, 0, -3))
        text = f"""
let d = {d}; let n = {n}; let w = {w}
var s[1..3]: 0..2; var on: bool; var k: 0..1
{rule(random)}
minimize sum(w[j] * s[j] for j in 1..3) + 2 * k - on
"""
        try:
            tollens.parse(text.rpartition("minimize")[0])
        except tollens.TollensError:
            with pytest.raises(tollens.TollensError):
                tollens.parse(text)
            return
        best = min([each.objective() for each in brute_force.solutions(text)], default=None)
        assert tollens.parse(text).solve(certify=True).objective == best

    agrees()
    assert len(found) > 30


def test_an_explanation_still_names_the_instant():
    text = (
        "var s[1..2]: 0..1\nforall t in 0..2: count(s[j] <= t < s[j] + 2 for j in 1..2) <= 1\nminimize s[1]"
    )
    assert tollens.parse(text).solve().status == "unsat"
    assert "t = 1" in str(tollens.parse(text).explain())
