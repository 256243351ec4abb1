"""The steps of a search, put into words."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tollens.textbook.run import Event


class Line(NamedTuple):
    verb: str
    subject: str
    why: str = ""


class Story(NamedTuple):
    method: str
    clauses: list[list[int]]  # those of the input; learnt clauses are numbered on from them
    labels: dict[int, str]  # of literals
    steps: list[Event]

    def spell(self, clause: Iterable[int]) -> str:
        return " ∨ ".join(self.labels[x] for x in clause) or "⊥"

    def lines(self) -> Iterator[Line]:
        """One for each step."""
        clauses = [*self.clauses, *(step.learnt for step in self.steps if step.learnt is not None)]
        for step in self.steps:
            literal = self.labels[step.literal] if step.literal else ""
            opposite = self.labels[-step.literal] if step.literal else ""
            number, clause = 0, ""
            if step.clause is not None:
                number, clause = step.clause + 1, self.spell(clauses[step.clause])
            match step.kind:
                case "decide":
                    yield Line("decide", literal)
                case "flip":
                    yield Line("flip", literal, f"{opposite} led to no solution")
                case "propagate":
                    yield Line("propagate", literal, f"by clause {number}: {clause}")
                case "pure":
                    yield Line("pure", literal, f"no open clause has {opposite}")
                case "failed":
                    yield Line("force", literal, f"supposing {opposite} ends in a conflict")
                case "autarky":
                    yield Line(
                        "autarky", literal, "with what it propagates, it satisfies all that it touches"
                    )
                case "conflict":
                    yield Line("conflict", "", f"in clause {number}: {clause}")
                case "learn":
                    resolved = ", ".join(self.labels[abs(x)] for x in step.conflict_side or ())
                    yield Line("learn", clause, f"as clause {number}, by resolving on {resolved}")
                case _:
                    yield Line(step.kind, f"to level {step.level}")
