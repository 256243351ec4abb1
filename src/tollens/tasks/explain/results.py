"""What the explaining tasks find. As in every `Result`, the attributes are the keys of `--json`."""

from typing import TYPE_CHECKING, Any, NamedTuple

from tollens.base.drawing import Picture, Unveiling
from tollens.solving.results import Reason, Result, Solution

if TYPE_CHECKING:
    from fractions import Fraction

LEVELS = PROPAGATION, FAILED_LITERAL, SEARCH = "propagation", "failed literal", "search"
LONGEST_CONFLICT = 12  # constraints; a longer one is left to `explain`, which gives a tally instead if it can


class Share(NamedTuple):
    """What some instances of one constraint bring to a tally."""

    label: str | None
    file: str
    line: int
    text: str
    rules: int  # how many instances
    times: int  # each is taken
    amount: int  # in all: what they allow at most, or if negative what they ask for at least


class Tally(NamedTuple):
    """The amounts would have to come to 0 or more, or if there is a modulus to a multiple of it."""

    shares: list[Share]
    domains: int  # their amount
    modulus: int | None


class Explanation(Result):
    def __init__(self) -> None:
        super().__init__()
        self.conflict: list[Reason] | None = None
        self.tally: Tally | None = None  # the sum that refutes the conflict
        self.reasons: list[Reason] | None = None
        self.domains: list[Reason] | None = None  # that take part in the conflict or the reasons
        self.fix: list[Reason] | None = None
        self.redundant: list[Reason] | None = None
        self.removable: list[Reason] | None = None  # redundant constraints that can all go at once
        self.minimal: bool | None = None
        self.smallest: bool | None = None  # if that was asked for: false if time ran out first
        self._why = ""  # the condition that was asked about

    def __bool__(self) -> bool:
        return self.status != "unknown" and any(
            answer is not None for answer in (self.conflict, self.reasons, self.fix, self.redundant)
        )


class Forced(Result):
    shares: "dict[str, dict[Any, Fraction]] | None" = (
        None  # if asked for: of each possible value that is listed
    )

    def __init__(self) -> None:
        super().__init__()
        self.forced: dict[str, Any] = {}
        # The values; or their "low" and "high", with "undefined" if that is possible too.
        self.possible: dict[str, list[Any] | dict[str, int]] = {}
        self._layout: Solution = {}  # the shown names in their shapes, with each cell's name for its value


class Fact(NamedTuple):
    text: str  # as an expression of the language
    name: str
    value: Any
    equal: bool = True


class Link(NamedTuple):
    """A step from a supposition to a clash. The first has no rules, and the last no consequences."""

    follows: list[str]  # as expressions of the language
    rules: list[Reason]


class HintStep(NamedTuple):
    facts: list[Fact]
    level: str
    rules: list[Reason]
    known: list[Fact]
    chain: list[Link] | None = None  # of a failed literal


class Hints(Result):
    def __init__(self) -> None:
        super().__init__()
        self.steps: list[HintStep] = []
        self.grade: str | None = None  # the highest level of all the steps
        self.open: list[str] | None = None  # the cells that no reasoning settles
        self._numbered = False  # whether all the steps were asked for
        self._unveiling: Unveiling | None = None  # if the model draws


class Puzzle(Result):
    def __init__(self) -> None:
        super().__init__()
        self.data: dict[str, Any] | None = None
        self.clues: int | None = None
        self.minimal: bool | None = None
        self._pictures: list[Picture] = []  # with nothing filled in
