"""Each answer is compared with what the evaluator says of every assignment."""

from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st
from random_models import brute_force

import tollens

DECLARATIONS = 'var x[1..2]: 0..2\nvar p, q: bool\nvar w: bits(2)\nvar c: ["r", "g"]\n'
CELLS = {
    "x[1]": lambda s: s["x"][0],
    "x[2]": lambda s: s["x"][1],
    **{name: lambda s, name=name: s[name] for name in "pqwc"},
}
NUMBERS = st.sampled_from(
    ["x[1]", "x[2]", "int(w)", "x[1] + x[2]", "2 // x[1]", "x[x[2]]", "p + q", "1", "2"]
)
ATOMS = st.sampled_from(
    ["p", "q", "not p", "not q", 'c = "r"', 'c != "r"', "w[0]", "distinct(x, int(w))"]
) | st.builds("{} {} {}".format, NUMBERS, st.sampled_from(["=", "!=", "<", ">="]), NUMBERS)
FORMULAS = ATOMS | st.builds("({}) {} ({})".format, ATOMS, st.sampled_from(["or", "->", "xor", "<->"]), ATOMS)
RULES = st.lists(FORMULAS, min_size=2, max_size=9)
examples = settings(max_examples=settings().max_examples * 2 // 5)


class World:
    """A model, and for each assignment the numbers of the rules that it breaks."""

    def __init__(self, rules):
        text = DECLARATIONS + "".join(f'"{number}": {rule}\n' for number, rule in enumerate(rules))
        evaluator = brute_force.evaluator_of(text)
        judgements = map(evaluator.judge, brute_force.assignments(evaluator))
        self.rows = [(each.shown(), {int(v.label) for v in each.violations()}) for each in judgements]
        self.model, self.all = tollens.parse(text), set(range(len(rules)))

    def solutions(self, rules):
        return [values for values, broken in self.rows if broken.isdisjoint(rules)]


def numbers(reasons):
    return {int(reason.label) for reason in reasons}


@examples
@given(RULES)
def test_a_conflict_is_contradictory_and_minimal(rules):
    world = World(rules)
    result = world.model.explain()
    assert (result.status == "sat") == bool(world.solutions(world.all))
    if result.status == "unsat":
        conflict = numbers(result.conflict)
        assert result.minimal and not world.solutions(conflict)
        assert all(world.solutions(conflict - {rule}) for rule in conflict)


@examples
@given(st.lists(FORMULAS, min_size=8, max_size=16), ATOMS)
def test_no_conflict_or_reason_is_smaller_than_the_smallest(rules, claim):
    world = World(rules)
    result = world.model.explain(why=claim, smallest=True)
    if result.status != "refuted":
        found, denial = numbers(result.conflict or result.reasons), set()
        if result.status == "proved":
            world, denial = World([*rules, f"not ({claim})"]), {len(rules)}
        assert result.smallest and not world.solutions(found | denial)
        fewer = combinations(range(len(rules)), len(found) - 1) if found else ()
        assert all(world.solutions({*some, *denial}) for some in fewer)


@examples
@given(st.lists(ATOMS, min_size=5, max_size=16))
def test_a_fix_is_smallest(rules):
    world = World(rules)
    result = world.model.explain(fix=True)
    assert len(result.fix) == min(len(broken) for _, broken in world.rows)
    assert result.solutions[0] in world.solutions(world.all - numbers(result.fix))


@examples
@given(RULES, FORMULAS)
def test_reasons_are_enough_and_minimal(rules, claim):
    world, with_denial, denial = World(rules), World([*rules, f"not ({claim})"]), {len(rules)}
    result = world.model.explain(why=claim)
    if not world.solutions(world.all):
        assert result.status == "unsat"
    elif counterexamples := with_denial.solutions(with_denial.all):
        assert result.status == "refuted" and result.solutions[0] in counterexamples
    else:
        world.model.add(f"prove {claim}")
        for reasons in numbers(result.reasons), numbers(world.model.prove(explain=True).claims[0].premises):
            assert not with_denial.solutions(reasons | denial)
            assert all(with_denial.solutions(reasons - {rule} | denial) for rule in reasons)


@examples
@given(RULES)
def test_redundant_constraints_are_exact(rules):
    world = World(rules)
    if solutions := world.solutions(world.all):
        result = world.model.explain(redundant=True)
        # An instance that is a true constant is gone before anything can be said of it.
        tautologies = {rule for rule in world.all if len(world.solutions({rule})) == len(world.rows)}
        implied = {rule for rule in world.all if world.solutions(world.all - {rule}) == solutions}
        assert implied - tautologies <= numbers(result.redundant) <= implied
        assert world.solutions(world.all - numbers(result.removable)) == solutions


@examples
@given(RULES)
def test_forced_values_are_exact(rules):
    world = World(rules)
    result, solutions = world.model.forced(), world.solutions(world.all)
    assert result.status == ("sat" if solutions else "unsat")
    found = {name: {value} for name, value in result.forced.items()}
    found |= {name: set(values) for name, values in result.possible.items()}
    assert found == {name: set(map(read, solutions)) for name, read in CELLS.items() if solutions}


@examples
@given(RULES)
def test_each_step_follows_from_its_reasons(rules):
    world = World(rules)
    result, solutions = world.model.hint(steps=True, timeout=20), world.solutions(world.all)
    assert result.status == ("sat" if solutions else "unsat")

    def holds(fact, values):
        return (CELLS[fact.name](values) == fact.value) == fact.equal

    for number, step in enumerate(result.steps):
        cases = [s for s in world.solutions(numbers(step.rules)) if all(holds(f, s) for f in step.known)]
        assert all(holds(fact, values) for fact in step.facts for values in cases)
        assert all(holds(fact, values) for fact in step.known for values in solutions)
        assert not any(fact in later.facts for fact in step.known for later in result.steps[number:])
        assert (step.chain is not None) == (step.level == "failed literal")
        if step.chain:
            supposed, *links = step.chain
            assert links[-1].follows == [] and all(
                numbers(each.rules) <= numbers(step.rules) for each in links
            )
            [fact] = step.facts
            assert supposed.follows[0] != fact.text and fact.name in supposed.follows[0]
    if solutions:
        assert result.open == [name for name, read in CELLS.items() if len(set(map(read, solutions))) > 1]


USES = [
    "forall i in 1..4 where given[i] > 0: x[i] = given[i]",
    "forall i in 1..4 where given[i] > 0: x[5 - i] = given[i]",
    "forall i in 1..4 where given[i] > 0: x[i] = given[i] and (i = 4 or given[i+1] > 0 or x[i+1] != x[i])",
    "forall i in 1..4 where given[i] > 0: x[i] = given[i]\nminimize sum(x)",
]


@settings(max_examples=30)
@given(
    st.sampled_from(USES), st.sampled_from(["true", "distinct(x[1..3])", "sum(x) = 8"]), st.integers(0, 99)
)
def test_a_generated_puzzle_is_unique_and_minimal(use, rule, seed):
    text = f"param given\nvar x[1..4]: 1..3\n{rule}\n{use}"

    def solutions(clues):
        found = brute_force.solutions(text, given=clues)
        best = min([each.objective() or 0 for each in found], default=0)
        return [each.shown() for each in found if (each.objective() or 0) == best]

    puzzle = tollens.parse(text, given=[0] * 4).generate("given", "x", seed=seed)
    clues = puzzle.data["given"]
    assert solutions(clues) == puzzle.solutions and len(puzzle.solutions) == 1
    for at in [at for at in range(4) if clues[at]]:
        assert len(solutions([*clues[:at], 0, *clues[at + 1 :]])) != 1
