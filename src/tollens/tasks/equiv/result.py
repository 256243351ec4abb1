"""What a comparison found."""

from typing import Any, NamedTuple

from tollens.solving.results import Result, Solution


class Output(NamedTuple):
    name: str  # in the first circuit
    first: bool
    second: bool


class Comparison(Result):
    """The status is "proved" if the two agree, and "refuted" if they differ on `counterexample`."""

    def __init__(self) -> None:
        super().__init__()
        self.counterexample: Solution | None = None
        self.solution_of: str | None = None  # of models: "first" or "second"
        self.outputs: list[Output] = []  # of circuits: those that differ

    def __getitem__(self, name: str) -> Any:
        return super().__getitem__(name) if self.counterexample is None else self.counterexample[name]
