"""The counter on its own, against brute force and against the engine's visits."""

from itertools import product
from math import prod
from random import Random

import pytest
from hypothesis import settings

from tollens.engine.engine import Engine
from tollens.solving.counting.counter import Counter
from tollens.solving.counting.formula import Formula, Sum
from tollens.solving.counting.space import SolutionSpace

ROOMY, TINY = 2**24, 600
ROUNDS = settings().max_examples


def no_pace():
    pass


def signed(random, variables):
    return [random.choice((variable, -variable)) for variable in variables]


def small_formula(random):
    size = random.randint(1, 9)
    variables = range(1, size + 1)
    clauses = [
        signed(random, random.sample(variables, min(size, random.choice([1, 2, 2, 2, 3, 3, 3, 4]))))
        for _ in range(random.randint(0, 2 * size))
    ]
    sums = []
    for _ in range(random.choice([0, 0, 1, 2, 3]) * (size > 2)):
        holds, *literals = signed(random, random.sample(variables, random.randint(3, size)))
        weights = [random.choice(random.choice([[1], [2, 4, 6], [1, 2, 3, 7]])) for _ in literals]
        low, high = sorted(random.choices(range(sum(weights) + 1), k=2))
        bounds = (low % 3, low % 3, 3) if random.random() < 0.2 else (low, high)
        sums.append(Sum(holds, list(zip(weights, literals, strict=True)), *bounds))
    shown = set(random.sample(variables, random.choice([size, random.randint(0, size)])))
    weighed = [variable for variable in shown if random.random() < 0.4] * (random.random() < 0.3)
    weights = {sign * variable: random.randint(0, 3) for variable in weighed for sign in (1, -1)}
    return Formula(size, clauses, shown, sums, weights)


def holds(formula, true):
    return all(true.intersection(clause) for clause in formula.clauses) and all(
        (own in true) == (low <= sum(w for w, x in terms if x in true) % (modulus or 1000) <= high)
        for own, terms, low, high, modulus in formula.sums
    )


def shown_part(formula, true):
    return frozenset(literal for literal in true if abs(literal) in formula.shown)


def weighed_solutions(formula):
    rows = map(set, product(*[(v, -v) for v in range(1, formula.variables + 1)]))
    found = {shown_part(formula, true) for true in rows if holds(formula, true)}
    return {each: prod(formula.weights.get(literal, 1) for literal in each) for each in found}


@pytest.mark.parametrize("cache", [ROOMY, TINY])
def test_counts_agree_with_brute_force(cache):
    random = Random(cache)
    for _ in range(4 * ROUNDS):
        formula = small_formula(random)
        expected = weighed_solutions(formula)
        assumed = signed(random, random.sample(sorted(formula.shown), min(2, len(formula.shown))))
        bare = Counter(formula, random.choice([None, [0.0] * formula.variables]), cache, no_pace)
        for counter in bare, SolutionSpace(formula, cache, no_pace, map(abs, assumed)):
            assert counter.count() == sum(expected.values())
            assert counter.count(assumed) == sum(w for each, w in expected.items() if each >= set(assumed))


def test_each_solution_has_as_many_ranks_as_it_weighs():
    random = Random(1)
    for _ in range(3 * ROUNDS):
        formula = small_formula(random)
        space, ranks = SolutionSpace(formula, random.choice([ROOMY, TINY]), no_pace), {}
        if (total := space.count()) > 300:
            continue
        for rank in range(total):
            values = space.solution(rank)
            true = {v if values[v] else -v for v in range(1, formula.variables + 1)}
            assert holds(formula, true)
            ranks[shown_part(formula, true)] = ranks.get(shown_part(formula, true), 0) + 1
        assert ranks == {each: weight for each, weight in weighed_solutions(formula).items() if weight}


def blocks_under_switches(random):
    """Blocks near the threshold, so that a part with solutions often lies beside one that has none."""
    switches, size, blocks = range(1, 6), random.randint(6, 9), random.randint(2, 3)
    clauses = []
    for start in range(6, 6 + size * blocks, size):
        for _ in range(int(size * random.uniform(4.5, 6.5))):
            own = random.sample(range(start, start + size), 3)
            clauses.append(signed(random, own + random.sample(switches, random.choice([0, 1, 1]))))
    variables = range(1, 6 + size * blocks)
    shown = random.choice([variables, random.sample(variables, len(variables) // 2)])
    return Formula(len(variables), clauses, set(shown))


def visited(formula):
    engine = Engine()
    for clause in formula.clauses:
        engine.add_clause(clause)
    enumeration = engine.enumerate(sorted(formula.shown))
    assert enumeration.count()
    return enumeration.found


@pytest.mark.parametrize("cache", [ROOMY, TINY])
def test_counts_with_learning_agree_with_visiting(cache):
    random, conflicts, evicted = Random(cache), 0, 0
    for _ in range(2 * ROUNDS):
        formula = blocks_under_switches(random)
        counter = Counter(formula, random.choice([None, [0.0] * formula.variables]), cache, no_pace)
        assert counter.count() == visited(formula)
        assert counter.cache.bytes <= cache
        conflicts, evicted = conflicts + counter.conflicts, evicted + counter.cache.evicted
    assert conflicts > 1000
    assert bool(evicted) == (cache == TINY)


def hard_formula():
    random = Random(3)
    clauses = [signed(random, random.sample(range(1, 141), 3)) for _ in range(590)]
    return Formula(140, clauses, set(range(1, 141)))


def test_a_count_that_was_stopped_can_start_again_and_forgets_clauses():
    formula, calls = hard_formula(), iter([False, False, True])

    def pace():
        if next(calls, False):
            raise TimeoutError

    counter = Counter(formula, [0.0] * formula.variables, ROOMY, pace)
    with pytest.raises(TimeoutError):
        counter.count()
    assert counter.count() == visited(formula)
    assert counter.conflicts > 2000


def test_learning_through_sums():
    """Against a truth table, with enough variables for conflicts to build on one another."""
    numpy = pytest.importorskip("numpy")
    random, size, conflicts = Random(5), 15, 0
    variables, rows = range(1, size + 1), numpy.arange(2**size)
    column = {sign * v: (rows >> v - 1 & 1) == (sign > 0) for v in variables for sign in (1, -1)}
    for _ in range(ROUNDS):
        sums, table = [], column[1] | column[-1]
        for _ in range(random.randint(3, 9)):
            own, *literals = signed(random, random.sample(variables, random.randint(4, 9)))
            terms = [(random.choice([1, 1, 2, 3]), literal) for literal in literals]
            low, high = sorted(random.choices(range(sum(weight for weight, _ in terms) + 1), k=2))
            sums.append(Sum(own, terms, low, high))
            value = sum(weight * column[literal] for weight, literal in terms)
            table = table & (column[own] == ((low <= value) & (value <= high)))
        formula = Formula(size, [], set(variables), sums)
        counter = Counter(formula, random.choice([None, [0.0] * size]), random.choice([ROOMY, TINY]), no_pace)
        assert counter.count() == table.sum()
        conflicts += counter.conflicts
    assert conflicts > 5 * ROUNDS
