"""What a comparison found."""

from typing import TYPE_CHECKING, Any, NamedTuple

from tollens.solving.results import Result, Solution

if TYPE_CHECKING:
    from tollens.formats.traces.circuit_layout import CircuitLayout


class Output(NamedTuple):
    name: str  # in the first circuit
    first: bool
    second: bool


class Run(NamedTuple):
    """What one of two sequential circuits does on the trace."""

    layout: "CircuitLayout"
    states: list[Solution]
    outputs: list[list[bool]]  # in each state, those that are compared


class Comparison(Result):
    """The status is "proved" if the two agree, and "refuted" if they differ on `counterexample`."""

    def __init__(self) -> None:
        super().__init__()
        self.counterexample: Solution | None = None
        self.solution_of: str | None = None  # of models: "first" or "second"
        self.outputs: list[Output] = []  # of circuits: those that differ
        self.trace: list[Solution] | None = None  # of sequential circuits: the inputs in each state
        self.start: dict[str, Solution] | None = None  # of "first" and "second": latches that have no reset
        self.depth: int | None = None  # if unknown: they agree for this many steps
        self._compared: list[Output] = []  # also those that agree
        self._runs: list[Run] = []

    def __getitem__(self, name: str) -> Any:
        return super().__getitem__(name) if self.counterexample is None else self.counterexample[name]
