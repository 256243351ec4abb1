"""Questions about a circuit's gates. Only the gates that a question needs reach the engine."""

from collections.abc import Iterable, Mapping, Sequence

from tollens.circuit.gates import Circuit
from tollens.circuit.tseitin import Encoder
from tollens.solving.search import REPORTED, Search

FIRST_SWITCH = 2**30  # above any variable of a gate
NO_LIMIT = 2**31
MOST_SWITCHES = 300
EARLY = 3  # so many questions show how many clauses are needed at a time
MOST_GROWTH = 2
SLACK = 2000


class Overrun(Exception):
    """A query that cannot be paused has used up the search's patience."""

    def __init__(self, ticks: int) -> None:
        self.ticks = ticks


class Queries(dict[int, int]):
    """Maps a literal of the circuit to one of the engine. The `leaves` are its variables 1, 2, and so on."""

    def __init__(
        self,
        circuit: Circuit,
        search: Search,
        leaves: Sequence[int] = (),
        options: Mapping[str, int] | None = None,
    ) -> None:
        self.engine = search.plain_engine(options)
        self._switches = self._questions = self._early_clauses = 0
        self._search = search
        self._encoder = Encoder(circuit, True, NO_LIMIT)
        self._encoder.numbered(leaves)
        self._waiting = self._encoder.output  # clauses that the engine is yet to see
        self._counted = dict.fromkeys([*REPORTED, "ticks"], 0)

    def __missing__(self, literal: int) -> int:
        self[literal] = known = self._encoder.implying([literal])[0]
        return known

    def require(self, *literals: int) -> None:
        for literal in literals:
            self.add([self[literal]])

    def add(self, clause: Iterable[int]) -> None:
        self._waiting.extend(clause)
        self._waiting.append(0)

    def switched(self, clause: Iterable[int]) -> int:
        """A literal that, when assumed, brings the clause in."""
        self._switches += 1
        self._waiting.append(-(switch := FIRST_SWITCH + self._switches))
        self.add(clause)
        return switch

    def solve(self, assumptions: list[int], conflicts: int | None = None) -> bool | None:
        """None only if the conflicts ran out."""
        self._questions += 1
        if self._questions <= EARLY:
            self._early_clauses = self._encoder.clauses
        if self._waiting:
            self.engine.add_clauses(self._waiting)
            del self._waiting[:]
        answer: bool | None = self.engine.solve(
            assumptions,
            timeout=self._search.time_left(),
            conflicts=self._search.patience if conflicts is None else conflicts,
        )
        if answer is None and conflicts is None:
            raise TimeoutError if self._search.patience is None else Overrun(self.new_ticks())
        return answer

    def is_cluttered(self) -> bool:
        """Whether a new engine would pay: every solution must give a value to each gate ever asked about."""
        grown = self._encoder.clauses > MOST_GROWTH * self._early_clauses + SLACK
        return self._switches >= MOST_SWITCHES or (grown and self._questions >= 4 * EARLY)

    def is_true(self, leaves: Iterable[int]) -> list[bool]:
        return [self.engine.value(literal) for literal in self._encoder.numbered(leaves)]

    def true_among(self, leaves: Mapping[int, int]) -> set[int]:
        """The keys of the leaves that are true."""
        return {key for key, true in zip(leaves, self.is_true(leaves.values()), strict=True) if true}

    def new_ticks(self) -> int:
        """The engine's work since the last call, which is also added to the search's effort."""
        before, self._counted = self._counted, self.engine.statistics()
        for name in REPORTED:
            self._search.effort[name] += self._counted[name] - before[name]
        return self._counted["ticks"] - before["ticks"]
