"""What a check comes to."""

from typing import NamedTuple


class Verdict(NamedTuple):
    accepted: bool
    reason: str  # why not, with the step; empty if it is accepted
    format: str  # "DRAT", "binary DRAT", "LRAT", "binary LRAT" or "model"
    steps: int = 0  # additions and deletions read
    checked: int = 0  # added clauses whose derivation was checked
    rat: int = 0  # how many of those needed the RAT rule
    step: int | None = None  # the one that failed, counted from 1
    line: int | None = None  # and its line, in a text proof


class Rejection(Exception):
    """A fault in a proof. It is in the step just read, unless `step` and `place` say otherwise."""

    def __init__(self, cause: str, step: int | None = None, place: int = 0) -> None:
        self.cause = cause
        self.step = step
        self.place = place


NO_REFUTATION = "the proof ends without refuting the formula; it is cut short, or is for another formula"
