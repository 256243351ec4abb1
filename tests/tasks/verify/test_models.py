from itertools import pairwise
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tasks.verify.random_machines import RandomMachine

from tollens import Solver, TollensError, parse
from tollens.base.deep import deeply
from tollens.cnf.names import read_values
from tollens.solving.search import Search
from tollens.tasks.verify.export import export_unrolled

machines = st.integers(0, 2**32).map(lambda seed: RandomMachine(Random(seed)))
COUNTER = "state n: 0..9\ninit n = 0\nstep n' = n + 1\n"


def distances(machine):
    layers = list(machine.layers())
    return [
        next((at for at, layer in enumerate(layers) if any(map(target, layer))), None)
        for target in machine.targets
    ]


@settings(max_examples=settings().max_examples // 2)
@given(machines, st.sampled_from(["auto", "direct", "order", "binary"]))
def test_every_method_agrees_with_explicit_search(machine, integers):
    model, expected = parse(machine.text).with_encodings(integers=integers), distances(machine)
    for method, depth in ("auto", None), ("pdr", None), ("bmc", 3), ("induction", 2):
        result = model.verify(method=method, depth=depth)
        warned = any("no initial state" in notice.message for notice in result.warnings)
        assert warned == (not any(map(machine.starts, machine.states)))
        words = ("reached", "unreachable"), ("refuted", "proved")
        for claim, steps, target, (found, never) in zip(
            result.claims, expected, machine.targets, words, strict=True
        ):
            if steps is not None and (depth is None or steps <= depth):
                assert (claim.status, len(claim.trace)) == (found, steps + 1)
                assert machine.starts(claim.trace[0]) and target(claim.trace[-1])
                assert all(state in machine.states for state in claim.trace)
                assert all(machine.steps(*pair) for pair in pairwise(claim.trace))
            elif claim.status == "unknown":
                assert depth is not None and claim.depth == depth
            else:
                assert (claim.status, steps) == (never, None) and method != "bmc"


@settings(max_examples=30)
@given(machines, st.sampled_from(["auto", "direct", "order", "binary"]))
def test_a_printed_invariant_is_inductive_in_the_language(machine, integers):
    model = parse(machine.text).with_encodings(integers=integers)
    for claim, target in zip(model.verify(invariant=True, certify=True).claims, machine.targets, strict=True):
        if claim.trace is None:
            declarations = "\n".join(
                f"var {line.partition(' ')[2]}" for line in machine.text.splitlines()[:5]
            )
            inside = list(parse("\n".join([declarations, *claim.invariant])).solutions())
            held = [state for state in machine.states if state in inside]
            outside = [state for state in machine.states if state not in inside]
            assert not any(map(target, held)) and not any(map(machine.starts, outside))
            assert not any(machine.steps(now, later) for now in held for later in outside)


@settings(max_examples=30)
@given(machines, st.integers(0, 3), st.sampled_from(["tseitin", "polarity"]))
def test_the_unrolled_cnf_has_the_traces_as_solutions(machine, depth, encoding):
    cnf = deeply(lambda: export_unrolled(parse(machine.text)._questions.problem, depth, encoding)).cnf
    solver = Solver(list(cnf))
    assert solver.solve() == any(steps is not None and steps <= depth for steps in distances(machine))
    if solver.solve():
        true = set(solver.get_model())
        values = read_values(cnf.names, bytes(number in true for number in range(cnf.variables + 1)))
        trace = [{name: values[name][at] for name in "natik"} for at in range(values["last_state"][0] + 1)]
        assert machine.starts(trace[0]) and any(target(trace[-1]) for target in machine.targets)
        assert all(machine.steps(*pair) for pair in pairwise(trace))


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("state n: 0..10**18; init n = 1; step n' = 1000 * n; reach n = 10**18", 6),
        ("state n: 0..9; let up = n' - n; init n = 0; step up = 3; reach n = 9", 3),
        ("state n: 0..9\ninit n = 0\nstep:\n    let m = n + 1\n    m' = m + 2\nreach n = 8", 4),
        ("state n: 0..9\ninit n = 0\nstep:\n    let n = n' - n\n    n = 2\nreach n = 8", 4),
        ("state x[1..2]: 0..3; init x = [0, 1]; step x' = [x[2], x[1] + 1]; reach x = [2, 2]", 3),
        ("state n: bits(40); init n = 0; step n' = n + 2; reach n = 1", None),
        ("state a, b: bits(40); input i: bits(40); init a = 0 and b = 0\n"
         "step a' = a + i and b' = i + b; reach a = 5 and b = 7", None),
        ("state x[0..1]: 0..5; state p: 0..1; init x = [0, 3]\n"
         "step p' != p and x[p]' = x[p] + 1; reach x[p] = 5", 2),
        ("state n: 0..3; init n = 2; step (6 // n)' = 6 // n * 2 or (6 // n)' > 6; reach n = 1", 1),
        ("state n: 0..3; init n = 1; step (6 // n)' >= 0; reach n = 0", None),
        ("state p: 1..3; init p = 1; step p' = p + 1; forall x in [[1], [2]][p]: x > 0\nreach p = 3", None),
        ("def all_up(x, k) = k = 0 or x[k]' > x[k] and all_up(x, k - 1)\n"
         "state x[1..2]: 0..2; init x = [0, 0]; step all_up(x, 2); reach x = [2, 2]", 1),
        ("var stride: 1..3; state n: 0..9; init n = 0; step n' = n + stride'; reach n = 7", 7),
        ("input i: 0..3; init i = 0; step i' = i + 1; reach i = 3", 3),
        ("state n: 0..3; n < 2; init n = 0; step n' = n + 1; reach n = 2", None),
        ("state n: 1..0; reach true", None),
        ("reach true", 0),
    ],
)  # fmt: skip
def test_primes_reach_through_names_calls_and_indices(text, steps):
    [claim] = parse(text).verify().claims
    assert (claim.status, claim.trace and len(claim.trace) - 1) == (
        "unreachable" if steps is None else "reached",
        steps,
    )


@pytest.mark.parametrize(
    ("text", "message", "line"),
    [
        ("invariant n' > 0", "belongs in a 'step'", 4),
        ("init n' = 0", "belongs in a 'step'", 4),
        ("let up = n' > n\nreach up", "only a 'step'", 5),
        ("def up(x) = x' > x\nup(n)", "only a 'step'", 5),
        ("step n'' = n", "two states ahead", 4),
        ("let m = n'\nstep m' > 3", "two states ahead", 5),
        ("let m = n'\nshow m", "only a 'step'", 5),
        ("prove n > 0", "no 'prove'", 4),
        ("minimize n", "no objective", 4),
    ],
)
def test_a_misplaced_statement_or_prime_is_refused(text, message, line):
    with pytest.raises(TollensError, match=message) as error:
        parse(COUNTER + text)
    assert error.value.line == line


def test_each_question_takes_its_own_kind_of_model():
    machine = parse(COUNTER)
    for question in machine.solve, machine.count, machine.prove, machine.to_cnf:
        with pytest.raises(TollensError, match="is a state machine"):
            question()
    with pytest.raises(TollensError, match="nothing to verify"):
        machine.verify()
    model = parse("var k: 1..3")
    with pytest.raises(TollensError, match="no state machine"):
        model.verify()
    assert model.solve()
    model.add(COUNTER + "invariant n < 3 * k")
    assert len(model.verify().claims[0].trace) == 4


def test_a_proved_claim_helps_those_below_it():
    machine = "state a, b: 0..50; input m: -5..5; init a = 50 and b = 0; step a' = a - m and b' = b + m\n"
    hard, reason = "invariant not (a = 40 and b = 40)\n", "invariant a + b = 50\n"
    assert parse(machine + hard).verify(method="induction", depth=0).status == "unknown"
    assert parse(machine + reason + hard).verify(method="induction", depth=0).status == "proved"


def test_a_trace_changes_only_what_it_must():
    text = "state n: 0..9; state idle: 0..5; input noise: bits(4); init n = 0 and idle = 3; step n' = n + 1"
    [claim] = parse(f"{text}; reach n = 4 and noise != 1").verify().claims
    assert {(state["idle"], state["noise"]) for state in claim.trace} == {(3, 0)}


def test_a_hard_claim_does_not_hide_an_easy_one(monkeypatch):
    turns = iter(range(5000))

    def time_left(_):
        if next(turns, None) is None:
            raise TimeoutError

    monkeypatch.setattr(Search, "time_left", time_left)
    result = parse("state n: bits(60); init n = 0; step n' = n + 1; reach n = -1; invariant n != 2").verify()
    assert [claim.status for claim in result.claims] == ["unknown", "refuted"]
    assert result.status == "refuted" and result.claims[0].depth > 2


def test_running_out_of_time_is_unknown():
    result = parse("state n: bits(60); init n = 0; step n' = n + 1; invariant n != -1").verify(timeout=0.2)
    assert result.status == "unknown" and all(claim.status == "unknown" for claim in result.claims)
