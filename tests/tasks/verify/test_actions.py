from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tasks.verify.random_protocols import RandomProtocol, Writer

from tollens import TollensError, parse
from tollens.circuit.gates import FALSE
from tollens.circuit.system import conjuncts
from tollens.solving.search import Search, Settings
from tollens.tasks.verify.methods.confirming import confirm_proof
from tollens.tasks.verify.methods.findings import Proof
from tollens.tasks.verify.models import ModelMachine

protocols = st.integers(0, 2**32).map(lambda seed: RandomProtocol(Random(seed)))


def states_of(claim):
    return [(each["n"], each["a"], *each["x"], each["f"], each["i"]) for each in claim.trace]


def agrees(protocol, integers, **options):
    model = parse(protocol.text).with_encodings(integers=integers)
    *properties, deadlock = claims = model.verify(deadlock=True, sanity=False, **options).claims
    fault = None
    if len(claims) == 4:
        *properties, deadlock, fault = claims
    for claim, formula in zip(properties, protocol.properties, strict=True):
        assert claim.status == ("refuted" if protocol.can_break(formula) else "proved")
    for claim, is_goal in (deadlock, protocol.dead.__contains__), (fault, protocol.is_faulty):
        assert protocol.distance(is_goal) == (len(claim.trace) - 1 if claim and claim.trace else None)
    for claim in claims:
        if claim.trace:
            states = states_of(claim)
            following = states[1:] + ([] if claim.loop is None else [states[claim.loop]])
            steps = list(zip(states, claim.actions, following, strict=False))
            assert states[0] in protocol.first and len(claim.actions) == len(following)
            assert all((action, later) in protocol.steps[state] for state, action, later in steps)
            assert claim.loop is None or protocol.is_fair([step[:2] for step in steps[claim.loop :]])
    return [claim.status for claim in claims]


@settings(max_examples=settings().max_examples // 4)
@given(protocols, st.sampled_from(["auto", "direct", "order", "binary"]), st.booleans())
def test_random_protocols_agree_with_a_search_for_fair_cycles(protocol, integers, certify):
    agrees(protocol, integers, certify=certify)


COUNTER = "state n: 0..3\ninit n = 0\n"
ROUND = COUNTER + "fair action up: n := (n + 1) % 4\n"


@pytest.mark.parametrize(
    ("text", "steps"),
    [
        ("state a, b: 0..1; init a < b\naction swap:\n  a := b\n  b := a\nreach a > b", 1),
        ("state w: bits(4); init w = 0\naction set(k in 0..3): w[k] := true\nreach w = 13", 3),
        ("state w: bits(4); init w = 12\naction copy: w[0..1] := w[2..3]\nreach w = 15", 1),
        ("state m[1..2, 1..2]: 0..1; init sum(m) = 0\naction fill(r in 1..2): m[r] := [1, 1]\n"
         "reach sum(m) = 4", 2),
        ("state on[[(1, 2), (2, 3)]]: bool; input k: 1..2; init not any(on)\n"
         "action join: on[k, k + 1] := true\nreach all(on)", 2),
        ("enum C = r, g; state c: C; state seen[C]: bool; init c = r and not any(seen)\n"
         "action look: seen[c] := true\naction turn: c := g\nreach all(seen)", 3),
        (COUNTER + "action go:\n  let odd = n % 2 = 1\n  if odd: n := 3\n  else: n := 1\nreach n = 3", 2),
        (COUNTER + "action go(k in 0..3): n := k\nstep n' <= n + 1\nreach n = 3", 3),
        (COUNTER + "action go:\n  n := 1\n  n := n * 0 + 1\nreach n = 1", 1),
        ("state action, when, fair, next: bool; init not any(action, when, fair, next)\n"
         "action go when not when: next := not (action or fair)\nreach next", 1),
    ],
)  # fmt: skip
def test_every_kind_of_target_is_assigned(text, steps):
    [claim] = parse(text).verify(sanity=False).claims
    assert (claim.status, len(claim.actions)) == ("reached", steps)


@pytest.mark.parametrize(
    ("body", "steps", "fault"),
    [
        ("n := n + 1", 3, "go sets n to 4, which is outside its domain"),
        ("n := 3 // n", 0, "go sets n to a value that is undefined"),
        ("x[n] := true\n  n := 2", 1, "go assigns x[n] with an index out of range"),
        ("x[n] := true\n  x[1] := false\n  n := 1", 1, "go gives x[1] two different values"),
    ],
)
def test_a_faulty_assignment_is_a_claim_of_its_own(body, steps, fault):
    result = parse(f"state x[0..1]: bool\n{COUNTER}action go:\n  {body}\ninvariant n < 4").verify()
    proved, claim = result.claims
    assert (proved.status, result.status, result.warnings) == ("proved", "refuted", [])
    assert (claim.label, len(claim.actions), claim.fault) == ("assignments are sound", steps, fault)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("action go: n = 1", "holds assignments"),
        ("action go: n' := 1", "takes no '"),
        ("action go: n := n'", "belongs in a 'step'"),
        ("action go: n := 1, n := 2", "one assignment"),
        ("action go(k): n := k", "expected 'in'"),
        ("action go(k in 0..n): n := k", "must be constant"),
        ("action up: n := 0", "declared twice"),
        ("input i: bool; action go: i := true", "not a state"),
        ("n := 1", "in an action"),
        ("fair up", "is an action"),
        ("invariant always n < 4", "belongs in a 'property'"),
        ("property always next(n) >= n", "no function of a value"),
        ("property count(eventually n = k for k in 0..3) = 4", "cannot stand here"),
        ("property n = 0 ~> n = 1", "not part of the language"),
        ("if n = 1: invariant n > 0", "must be constant"),
    ],
)
def test_a_slip_is_refused_on_its_line(text, message):
    with pytest.raises(TollensError, match=message) as error:
        parse(ROUND + text)
    assert error.value.line == 4


@pytest.mark.parametrize(
    ("formula", "status"),
    [
        ("forall k in 0..3: always (n = k -> next n = (k + 1) % 4)", "proved"),
        ("exists k in 0..3: eventually always n = k", "refuted"),
        ("always forall k in 0..3 where k = n: next n != k", "proved"),
        ("if next n = 1 then (n < 2 until n = 2) else false", "proved"),
        ("n < 1 until n = 2 or false", "refuted"),
        ("not n = 3 until n = 3 and n = 0", "proved"),
        ("true until false", "refuted"),
        ("always\n  (n = 0 -> next\nn = 1)\n  and n < 2\n  until n = 2", "proved"),
    ],
)
def test_tenses_mix_with_binders_and_bind_as_documented(formula, status):
    assert parse(f"{ROUND}property {formula}").verify(certify=True, sanity=False).status == status


@pytest.mark.parametrize(
    ("step", "status"),
    [
        ("n' > n", "refuted"),
        ("n <= n' <= n + 2", "proved"),
        ("n' + y' = n + y", "proved"),
        ("if n < 10**6 then n < n' <= n + 2 else n' = 0", "proved"),
    ],
)
def test_dead_ends_are_found_in_wide_domains(step, status):
    model = parse(f"state n, y: 0..10**6; step {step}")
    assert model.verify(deadlock=True, sanity=False, timeout=30).status == status


def test_claims_in_a_loop_are_told_apart_and_can_be_chosen():
    model = parse(ROUND + 'forall k in 2..4:\n  reach n = k\n  invariant "not {k}": n != k')

    def chosen(claim):
        return [(each.label or each.text, each.status) for each in model.verify(claim=claim).claims]

    assert chosen(6) == [("not 2", "refuted"), ("not 3", "refuted"), ("not 4", "proved")]
    assert chosen(["NOT 4", "k = 3"]) == [("n = k (with k = 3)", "reached"), ("not 4", "proved")]
    with pytest.raises(TollensError, match="no claim has"):
        chosen("not 5")


def test_prove_takes_claims_in_a_loop_and_a_choice_among_them():
    model = parse('var x: 2..3\n"small": x < 3\nforall k in 1..3: prove "not {k}": x != k')
    assert [claim.status for claim in model.prove().claims] == ["proved", "refuted", "proved"]
    result = model.prove(claim="not 3", explain=True)
    assert result.status == "proved" and [each.label for each in result.claims[0].premises] == ["small"]
    assert [claim.status for claim in model.prove(claim="not 2", assume="x != 2", explain=True).claims] == [
        "proved"
    ]


def test_induction_shows_the_step_that_defeats_it():
    text = "state n: 0..20; init n = 0\naction up: n := (n + 3) % 21\naction wait\ninvariant n != 4"
    [claim] = parse(text).verify(method="induction", depth=2).claims
    assert (claim.status, claim.trace) == ("unknown", None)
    assert (claim.induction_step, claim.actions) == ([{"n": 1}, {"n": 4}], ["up"])


def test_a_monitor_that_is_said_to_stay_in_debt_does():
    search, stated = Search(Settings()), 0
    for seed in range(150):
        formula, _ = Writer(Random(seed)).formula(3)
        text = f"state n: 0..3; state a, f, i: bool; state x[0..1]: 0..1; property {formula}"
        machine = ModelMachine(parse(text)._problem)
        list(machine.complete(0, search))
        system, domain = machine.goals[0].system, machine.system.domain
        for rule in {*conjuncts(system.circuit, [system.domain])} - {*conjuncts(system.circuit, [domain])}:
            confirm_proof(system._replace(domain=domain), FALSE, Proof([[rule]]), search, "", "")
            stated += 1
    assert stated > 30
