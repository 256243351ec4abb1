"""What a task found, in the words of the model."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, NamedTuple, TypeAlias

from tollens.base.errors import Notice, TollensError

Solution: TypeAlias = dict[str, Any]

ASSUMED = "<assumed>"  # the `file` of an assumption

# Whether the status of a result or a claim means yes, no or unknown. Exit codes and colours follow from this.
ANSWERS: dict[str, bool | None] = {
    **dict.fromkeys(["sat", "optimal", "proved", "reached"], True),
    **dict.fromkeys(["unsat", "refuted", "unreachable"], False),
    "unknown": None,
}


class Reason(NamedTuple):
    """One instance of a constraint, or a declaration."""

    label: str | None
    file: str
    line: int
    text: str  # as it is written
    bindings: dict[str, Any]  # of the loops around it
    instance: str  # the text with the bindings and constants written in


class BrokenWish(NamedTuple):
    """One instance of a `soft`: a `Reason`, and its weight."""

    label: str | None
    file: str
    line: int
    text: str
    bindings: dict[str, Any]
    instance: str
    weight: int


class ClaimResult(NamedTuple):
    label: str | None
    line: int
    text: str
    status: str  # "proved", "refuted" or "unknown"; for a `reach`, "reached", "unreachable" or "unknown"
    counterexample: Solution | None = None
    trace: list[Solution] | None = None  # first state first
    depth: int | None = None  # if unknown: there is no trace of this many steps, or fewer
    invariant: list[str] | None = None  # clauses that together are inductive, and settle the claim
    premises: list[Reason] | None = None  # these three only when an explanation is asked for
    domains: list[Reason] | None = None
    minimal: bool | None = None
    smallest: bool | None = None
    loop: int | None = None  # if the trace never ends: the number of the state that follows its last
    actions: list[str | None] | None = None  # of each step; None where a dead end repeats
    fault: str | None = None  # what an action does wrong in the last state
    induction_step: list[Solution] | None = None  # two states that defeat induction, and may be unreachable


class Result:
    """The attributes are the keys of `--json`. Indexing gives the values of the first solution."""

    _renderers: ClassVar[dict[str, Callable[..., Any]]] = {}  # from display/, put here by api.py
    conflict: list[Reason] | None = None  # after "no" to a question with assumptions: those at fault

    # What only the display needs.
    _file: str | None = None  # of the model: places are given relative to it
    _layout: Any = None  # of a machine's signals
    _titles: Sequence[str] | None = None  # of two things that were compared
    _bound_is_withheld = False  # for want of its certificate, so the objective is not known to be the best
    _diagnose: Callable[[], "Result | None"] | None = None  # why there is no solution, if that is quick

    def __init__(self) -> None:
        self.status = "unknown"
        self.solutions: list[Solution] = []
        self.count: int | None = None
        self.unique: bool | None = None
        self.differences: list[str] | None = None  # the cells in which two solutions differ
        self.objective: int | list[int] | None = None
        # If stopped early: no objective is better, or the count is no lower.
        self.bound: int | list[int] | None = None
        self.broken: list[BrokenWish] | None = None  # by the first solution, in a model with wishes
        self.claims: list[ClaimResult] = []
        self.certified: list[str] = []  # what the proof checker has confirmed
        self.warnings: list[Notice] = []
        self.stats: dict[str, int | float] = {}

    def __getitem__(self, name: str) -> Any:
        found = self.solutions or [c.counterexample for c in self.claims if c.counterexample is not None]
        if not found:
            raise KeyError(f"there is no solution to take {name!r} from: the status is {self.status!r}")
        return found[0][name]

    def __bool__(self) -> bool:
        """Whether the answer is yes, as an exit code of 0 would say."""
        return self.status in ("sat", "optimal", "proved") and self.unique is not False

    def _repr_html_(self) -> str | None:
        return self._renderers["html"](self) if self._renderers else None

    def _repr_svg_(self) -> str | None:
        return self._renderers["svg"](self, False) if self._renderers else None

    def svg(self, *, unsolved: bool = False) -> str:
        """The pictures of the model's `draw`. With `unsolved`, the puzzle alone: no variable is filled in."""
        if (document := self._renderers["svg"](self, unsolved)) is None:
            hint = "it takes a model with 'draw', and a solution, a hint, a puzzle or a trace"
            raise TollensError("this result has no picture", hint=hint)
        return str(document)

    def __str__(self) -> str:
        """What the command prints."""
        return self._renderers["text"](self) if self._renderers else repr(self)

    def __getstate__(self) -> dict[str, Any]:
        """Without the way back to the model, which cannot be pickled."""
        return {name: value for name, value in vars(self).items() if name != "_diagnose"}

    def __repr__(self) -> str:
        fields = {name: getattr(self, name) for name in ("objective", "bound", "count", "unique")}
        details = "".join(f", {name}={value!r}" for name, value in fields.items() if value is not None)
        return f"Result(status={self.status!r}{details})"


def answer_of(result: Result) -> bool | None:
    """Yes or no, or None if the search was stopped."""
    return None if result.status == "unknown" else bool(result)
