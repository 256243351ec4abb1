"""The fuzzer's targets, on their seeds and on the inputs that once broke them."""

import pytest
from fuzz.targets import TARGETS, try_input

FINDINGS = [("model", "x²".encode()), ("dimacs", b"h c\nh 1 0\n"), ("dimacs", b"h h 1 0\n")]


@pytest.mark.parametrize("name", [name for name in TARGETS if name != "model"])
def test_the_seeds_are_well_formed(name):
    for seed in TARGETS[name].seeds:
        TARGETS[name].read(seed)


@pytest.mark.parametrize(("name", "data"), FINDINGS)
def test_a_finding_is_read_or_refused(name, data):
    try_input(name, data)
