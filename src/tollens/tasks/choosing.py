"""Which claims a question is about."""

from collections.abc import Sequence
from typing import TypeAlias

from tollens.base.errors import TollensError
from tollens.solving.results import ClaimResult, Result

Wanted: TypeAlias = str | int | Sequence[str | int] | None

MOST_LISTED = 8


def chosen(claims: Sequence[ClaimResult], wanted: Wanted) -> list[int]:
    """The numbers of the claims that are wanted: by their line, their label, or words from it."""
    picks = [wanted] if isinstance(wanted, (str, int)) else wanted
    if not picks:
        return list(range(len(claims)))
    titles = [" ".join((claim.label or claim.text).casefold().split()) for claim in claims]
    found: set[int] = set()
    for pick in picks:
        words = " ".join(str(pick).casefold().split())
        matches = [at for at, claim in enumerate(claims) if words in (str(claim.line), titles[at])]
        if not matches and not words.isdecimal():
            matches = [at for at, title in enumerate(titles) if words in title]
        if not matches:
            listed = [f"{claim.label or claim.text} (line {claim.line})" for claim in claims[:MOST_LISTED]]
            hint = f"the claims are: {'; '.join(listed + ['…'] * (len(claims) > MOST_LISTED))}"
            raise TollensError(f"no claim has the label or the line '{pick}'", hint=hint)
        found.update(matches)
    return sorted(found)


def only_chosen(result: Result, wanted: Wanted) -> Result:
    if claims := result.claims:  # none if time ran out first
        result.claims = [claims[number] for number in chosen(claims, wanted)]
    return result
