"""Switches reasoners on from the first decision, and tells which of them had a hand in the answers."""

import json
from collections import Counter
from contextlib import contextmanager

import pytest
from random_models import brute_force

import tollens
from tollens.engine.options import DEFAULTS
from tollens.solving.reasoning.schedule import Reasoning


@contextmanager
def reasoning_at_once(**options):
    """Yields a function that counts the lemmas used so far, by the subject of their seat."""
    seats, study = {}, Reasoning._study

    def watched(self, *arguments):
        study(self, *arguments)
        seats.update({id(seat.reasoner): seat for own in self._seats.values() for seat in own})

    def lemmas():
        counts = Counter()
        for seat in seats.values():
            counts[seat.subject] += seat.reasoner.lemmas
        return counts

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Reasoning, "_study", watched)
        for name, value in {"reason_after": 0, "lucky": 0, **options}.items():
            patch.setitem(DEFAULTS, name, value)
        yield lemmas


def listed(solutions):
    return sorted(json.dumps(solution, sort_keys=True) for solution in solutions)


def agrees_with_brute_force(declarations, premises, claim, **encodings):
    """Lists the solutions, and has the claim and its negation proved from the premises, with certificates."""
    text = "\n".join([declarations, *premises, f"prove {claim}", f"prove not ({claim})"])
    judgements = brute_force.solutions(text)
    model = tollens.parse(text).with_encodings(**encodings)
    assert listed(model.solutions()) == sorted(set(listed(each.shown() for each in judgements)))
    assert model.solve(certify=True).status == ("sat" if judgements else "unsat")
    for index, verdict in enumerate(model.prove(certify=True).claims):
        assert verdict.status == ("proved" if all(each.claim(index) for each in judgements) else "refuted")
    assert (model.explain().conflict is None) == bool(judgements)
