"""Any expression of the language, primed, against brute force over single states."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st
from random_models import brute_force
from random_models.models import models

from tollens import parse
from tollens.compile.encodings import CHOICES

ENCODINGS = st.fixed_dictionaries({name: st.sampled_from(choices) for name, choices in CHOICES.items()})
CLAIM = re.compile(r'^prove (?:"claim": )?(.*)$', re.MULTILINE)


@settings(max_examples=settings().max_examples // 2)
@given(models(claims=True), ENCODINGS)
def test_a_condition_can_turn_true_if_it_can_be_both(case, encodings):
    condition = CLAIM.search(case.text)[1]
    solutions = brute_force.solutions(case.text, **case.parameters)
    machine = re.sub(r"^var ", "state ", CLAIM.sub("", case.text), flags=re.MULTILINE)
    primed = [f"({condition})'"]
    if "def " not in machine:  # a function might read the variables for itself
        names = re.findall(r"^(?:state|let) (\w+)", machine, re.MULTILINE)
        primed.append(re.sub(r"\w+", lambda word: word[0] + "'" * (word[0] in names), condition))
    for later in primed:
        text = (
            f"{machine}\nstate moved: bool\ninit not moved\nstep not ({condition}) and ({later})\nreach moved"
        )
        [claim] = parse(text, **case.parameters).with_encodings(**encodings).verify().claims
        assert (claim.status == "reached") == ({each.claim(0) for each in solutions} == {False, True})
