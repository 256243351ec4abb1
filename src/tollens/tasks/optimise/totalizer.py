"""Counters over CNF literals, for clauses that go straight to an engine."""

from collections.abc import Callable, Sequence


class Totalizer:
    """A tree of unary sums (Bailleux and Boufkhad 2003) that grows as asked (Martins et al. 2014).

    It counts one way only: `outputs[k - 1]` is true if at least k of the literals are.
    """

    __slots__ = ("_halves", "outputs", "size")

    def __init__(self, literals: Sequence[int], outputs: list[int]) -> None:
        """`outputs` is an empty list, which is filled as the counter grows."""
        self.size, middle = len(literals), len(literals) // 2
        self.outputs = outputs if middle else [literals[0]]
        self._halves = (Totalizer(literals[:middle], []), Totalizer(literals[middle:], [])) if middle else ()

    def grow(self, count: int, fresh: Callable[[], int], clauses: list[int]) -> None:
        """Make the outputs up to `count`. Their clauses are appended, each ended by 0."""
        count = min(count, self.size)
        if count <= len(self.outputs):
            return
        for half in self._halves:
            half.grow(count, fresh, clauses)
        left, right = [half.outputs for half in self._halves]
        for total in range(len(self.outputs) + 1, count + 1):
            self.outputs.append(output := fresh())
            for side in left, right:
                if total <= len(side):
                    clauses += -side[total - 1], output, 0
            for part in range(max(1, total - len(right)), min(len(left), total - 1) + 1):
                clauses += -left[part - 1], -right[total - part - 1], output, 0
