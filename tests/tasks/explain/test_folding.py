"""An instance, as it is written out, means what the constraint does."""

from hypothesis import given
from hypothesis import strategies as st
from random_models import brute_force

import tollens

HEAD = "var p, q: bool\nvar x: 0..2\n"
FORMULAS = st.recursive(
    st.sampled_from(["p", "q", "i = 2", "i > 2", "x < i", "1 < i <= x", "x < i < 2", "true", "abs(-i) = 2"]),
    lambda part: (
        st.builds("not ({})".format, part)
        | st.builds("if {} then ({}) else ({})".format, part, part, part)
        | st.builds(
            lambda sign, parts: f" {sign} ".join(f"({each})" for each in parts),
            st.sampled_from(["and", "or", "xor", "->", "<->"]),
            st.lists(part, min_size=2, max_size=3),
        )
    ),
    max_leaves=6,
)


def solutions(rule):
    return [each.shown() for each in brute_force.solutions(HEAD + rule)]


@given(FORMULAS)
def test_folding_keeps_the_meaning_and_leaves_no_constant(formula):
    rule = f"forall i in 2..2: not not ({formula})"
    denial = f"forall i in 2..2: not ({formula})"
    for reason in tollens.parse(f"{HEAD}{rule}\n{denial}").explain().conflict:
        meant = solutions(rule if reason.line == 3 else denial)
        assert solutions(reason.instance) == meant
        if meant and "if" not in reason.instance:  # a variable may choose a constant
            assert not any(word in reason.instance for word in ("true", "false", "2 = 2", "2 > 2"))
