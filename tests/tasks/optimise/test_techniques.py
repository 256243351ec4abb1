"""Each strategy on its own, with every integer and sum left to the linear reasoner, against brute force."""

from contextlib import contextmanager
from itertools import pairwise, permutations, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from random_models.models import models
from random_models.test_agreement import compiled, expected
from random_models.test_large_encodings import shrunk

import tollens
from tollens.base.errors import InternalError
from tollens.check.lemmas import bounds as checker
from tollens.engine.options import DEFAULTS
from tollens.solving.reasoning.sums import Sums
from tollens.tasks.optimise import neighbourhoods, optimum, strategies
from tollens.tasks.optimise.penalties import CoreGuided
from tollens.tasks.optimise.strategies import Ascent, BranchAndBound, Descent

STRATEGIES = [Descent, Ascent, BranchAndBound, CoreGuided, neighbourhoods.NeighbourhoodSearch]
FEW = settings(max_examples=settings().max_examples // 5)
randoms = st.integers(0, 2**32).map(Random)


@contextmanager
def only(kind, fewest_values=3):
    """Yields a list of the strategy's turns. Descent stands in while it has nothing to do."""
    turns = []

    def take_turns(team, bounds):
        while bounds.gap:
            strategy = next((each for each in team if isinstance(each, kind) and each.share), team[0])
            strategy.take_turn()
            turns.extend([strategy] * isinstance(strategy, kind))
            yield strategy

    thresholds = {"FEWEST_NATIVE_VALUES": fewest_values, "FEWEST_NATIVE_CLAUSES": 0}
    with pytest.MonkeyPatch.context() as patch, shrunk(thresholds):
        patch.setattr(optimum, "take_turns", take_turns)
        patch.setattr(strategies, "FIRST_CONFLICTS", 1)
        patch.setattr(strategies, "SHORTEST_TURN", 2000)
        yield turns


def check(model, best, **options):
    result = model.solve(certify=True, **options)
    assert (result.status, result.objective) == ("unsat" if best is None else "optimal", best)
    assert len(result.certified) == 1


def dot(weights, values):
    return sum(weight * value for weight, value in zip(weights, values, strict=True))


def knapsacks(random):
    size, top = random.choice([(9, 1), (5, 3), (3, 9)])
    scale = random.choice([1, 1, 10**9])
    rows = [[random.randint(-5, 30) * scale + random.randint(0, 3) for _ in range(size)] for _ in range(3)]
    room = [sum(row) * top // 2 for row in rows]
    worth = [random.randint(-5, 40) for _ in range(size)]
    clauses = [random.sample(range(1, size + 1), 2) for _ in range(random.randint(0, 4))]
    text = f"""
param rows; param room; param worth; param clauses
var x[1..{size}]: 0..{top}
forall k in indices(rows): sum(rows[k, i] * x[i] for i in indices(x)) <= room[k]
forall (a, b) in clauses: x[a] = 0 or x[b] = 0
maximize sum(worth[i] * x[i] for i in indices(x))
"""
    fitting = [
        dot(worth, x)
        for x in product(range(top + 1), repeat=size)
        if all(dot(row, x) <= most for row, most in zip(rows, room, strict=True))
        and not any(x[a - 1] and x[b - 1] for a, b in clauses)
    ]
    return tollens.parse(text, rows=rows, room=room, worth=worth, clauses=clauses), max(fitting, default=None)


def tours(random):
    size = random.randint(3, 7)
    towns = [
        complex(20 * random.randint(0, 2) + random.random() * 9, random.random() * 9) for _ in range(size)
    ]
    distance = [[round(abs(a - b)) + random.randint(0, 2) for b in towns] for a in towns]
    text = "param d; let T = indices(d); var to[T]: T; circuit(to); minimize sum(d[i, to[i]] for i in T)"
    lengths = [
        sum(distance[a][b] for a, b in pairwise((0, *rest, 0))) for rest in permutations(range(1, size))
    ]
    return tollens.parse(text, d=distance), min(lengths)


def machines(random):
    """Each job has a release time, a length, and a tail that needs no machine."""
    unit = random.choice([1, 1000])
    jobs = [[random.randint(1, most) * unit for most in (20, 9, 20)] for _ in range(random.randint(3, 6))]
    rule = random.choice([
        "forall j in J, k in 1..j - 1: end(j) <= start[k] or end(k) <= start[j]",
        "no_overlap(start, [jobs[j, 2] for j in J])",
    ])  # fmt: skip
    text = f"""
param jobs; let J = indices(jobs)
var start[J]: 0..sum(jobs)
def end(j) = start[j] + jobs[j, 2]
forall j in J: start[j] >= jobs[j, 1]
{rule}
minimize max(start[j] + jobs[j, 2] + jobs[j, 3] for j in J)
"""

    def makespan(order):
        free = last = 0
        for release, length, tail in order:
            free = max(free, release) + length
            last = max(last, free + tail)
        return last

    return tollens.parse(text, jobs=jobs), min(map(makespan, permutations(jobs)))


def projects(random):
    """The first task may hurry, at a greater need; and more capacity may be bought."""
    tasks = [(random.randint(0, 5), random.randint(0, 3)) for _ in range(random.randint(3, 5))]
    price = random.randint(1, 5)
    text = f"""
param tasks; let J = indices(tasks)
var start[J]: 0..25; var hurry: bool; var room: 3..5
let length = [tasks[j, 1] - (if j = 1 and hurry then tasks[j, 1] // 2 else 0) for j in J]
cumulative(start, length, [tasks[j, 2] + (j = 1 and hurry) for j in J], room)
minimize max(start[j] + length[j] for j in J) + {price} * room
"""

    def makespan(order, room):
        load, last = [0] * 40, 0
        for length, need in order:
            if length and need > room:
                return 99
            start = next(
                at for at in range(30) if all(each + need <= room for each in load[at : at + length])
            )
            load[start : start + length] = [each + need for each in load[start : start + length]]
            last = max(last, start + length)
        return last

    (length, need), *rest = tasks
    costs = [
        makespan(order, room) + price * room
        for first, room in product([(length, need), (length - length // 2, need + 1)], (3, 4, 5))
        for order in permutations([first, *rest])
    ]
    return tollens.parse(text, tasks=tasks), min(costs)


@pytest.mark.parametrize("kind", STRATEGIES)
def test_weighted_problems(kind):
    taken = []

    @FEW
    @given(randoms)
    def agree(random):
        for family in (knapsacks, tours) if kind is CoreGuided else (knapsacks, tours, machines, projects):
            with only(kind, 3 if family is not tours else 32) as turns:
                check(*family(random))
            taken.extend(turns)

    agree()
    assert taken


@given(models(objective=True), st.sampled_from(STRATEGIES), st.sampled_from([3, 4, 32]))
def test_any_model(case, kind, fewest_values):
    objectives = [each.objective() for each in expected(case)]
    with only(kind, fewest_values):
        check(compiled(case, {}), (min if "minimize" in case.text else max)(objectives, default=None))


@pytest.mark.parametrize("option", ["linear", "relaxation", "cuts", "machines", "cores", "neighbourhoods"])
def test_with_a_technique_off(option, monkeypatch):
    monkeypatch.setitem(DEFAULTS, option, 0)
    for seed, family in enumerate([knapsacks, tours, machines, projects]):
        check(*family(Random(seed)))


def test_threads():
    for seed, family in enumerate([knapsacks, tours, machines, projects] * 2):
        check(*family(Random(seed)), threads=2 + seed % 2)


def some_certificate_is_rejected(family, kind):
    for seed in range(40):
        model, _ = family(Random(seed))
        try:
            with only(kind, 3 if family is not tours else 32):
                model.solve(certify=True)
        except InternalError as error:
            return "the checker rejects a lemma on sums" in str(error)
    return False


@pytest.mark.parametrize("family", [machines, projects])
def test_windows_are_held_to_the_capacity(family, monkeypatch):
    confirm = Sums._confirm_bounds

    def with_more_room(self, *arguments):
        resources = self.system.resources
        resources[:] = [
            each._replace(capacity=(each.capacity[0], each.capacity[1] + 1)) for each in resources
        ]
        confirm(self, *arguments)

    monkeypatch.setattr(Sums, "_confirm_bounds", with_more_room)
    assert some_certificate_is_rejected(family, Descent)


@pytest.mark.parametrize(("family", "derivation"), [(knapsacks, "rounding_cut"), (tours, "subtour_row")])
def test_cuts_are_derived_afresh(family, derivation, monkeypatch):
    derive = getattr(checker, derivation)

    def weaker(*arguments):
        bound, *terms = derive(*arguments)
        return [bound + sum(terms[1::2]), *terms]

    monkeypatch.setattr(checker, derivation, weaker)
    assert some_certificate_is_rejected(family, BranchAndBound)
