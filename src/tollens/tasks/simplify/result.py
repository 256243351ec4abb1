"""What `simplify` found."""

from tollens.solving.results import Result


class Simplified(Result):
    """The status is "optimal" if the formula is smallest in its form, and "unknown" after a stop."""

    def __init__(self) -> None:
        super().__init__()
        self.formula: str | None = None
        self.form: str | None = None  # "dnf" or "cnf"
        self.terms: list[list[str]] | None = None  # the literals of each term, or of each clause
        self.smallest: bool | None = None

    def __repr__(self) -> str:
        return f"Result(status={self.status!r}, formula={self.formula!r})"
