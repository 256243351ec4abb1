import pytest

from tollens import parse

COUNTER = "state n: 0..3\ninit n = 0\n"
FLIP = "fair action flip: n := 1 - n\n"


def warnings_of(text, **options):
    return [(notice.span.line, notice.message) for notice in parse(COUNTER + text).verify(**options).warnings]


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("input up: bool\nstep n' = n + up\ninvariant n < 4", 4, "n would leave its domain"),
        ("step false\ninvariant n = 0", 3, "no step can be taken"),
        ("action up when n < 2: n := n + 1\ninvariant n < 3", 3, "every run ends within 2 steps"),
        (FLIP + "fair n = 2\nproperty always n = 0", 4, "no run is fair"),
        ("action wait\nfair action up: n := 1\nstep n' = 0\nproperty false", 3, "no run is fair"),
        (FLIP + "action reset when n = 3: n := 0\ninvariant n < 2", 4, "'reset' can never run"),
        (FLIP + "invariant n = 3 -> false", 4, "never holds"),
        (FLIP + "property always (n = 3 -> eventually false)", 4, "never holds"),
        (FLIP + "property n = 1 -> always n = 1", 4, "never holds at the start"),
        ("input go: bool\naction run when go: n := 1\nproperty eventually n = 1", 4, "disable every action"),
    ],
)
def test_a_hollow_proof_earns_a_warning(text, line, message):
    assert any(at == line and message in said for at, said in warnings_of(text))
    assert parse(COUNTER + text).verify().status == "proved"
    assert warnings_of(text, sanity=False) == []


@pytest.mark.parametrize(
    "text",
    [
        "input up: bool\nstep n' = min(3, n + up)\ninvariant n < 4",
        "input up: bool\nstep n' = if n < 3 then n + up else 0\ninvariant n < 4",
        FLIP + "forall k in 0..3: invariant n = k -> k < 2",
        FLIP + "param lossy = false\naction lose when lossy: n := 0\ninvariant n < 2",
        FLIP + "fair n = 1\nproperty n = 0 -> always (n = 1 -> eventually n = 0)",
        FLIP + "action reset when n = 3: n := 0\ninvariant n = 0",
    ],
)
def test_a_sound_or_refuted_claim_earns_none(text):
    assert warnings_of(text) == []


def test_a_warning_shows_the_way_to_the_missing_step():
    [notice] = parse(COUNTER + "step n' = n + 2 or n' = n\ninvariant n != 1").verify().warnings
    assert notice.hint == "it is missing after: (0) n = 0; (1) n = 2"


def test_a_state_that_drifts_in_a_trace_is_pointed_out():
    text = FLIP + "state lost: bool\ninit not lost\ninvariant "
    [(line, message)] = warnings_of(text + "not lost")
    assert line == 4 and "no action assigns 'lost'" in message
    assert warnings_of(text + "n = 0") == []
