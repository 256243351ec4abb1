"""The covering table: choose a prime from each row, with the fewest terms and then the fewest literals."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import count
from random import Random

from tollens.solving.search import Search
from tollens.tasks.optimise.cores import CoreSearch
from tollens.tasks.simplify.implicants import Term

STEPS_PER_ROW = 20  # of the local search, since it last found a smaller cover


def size_of(cover: Collection[Term]) -> tuple[int, int]:
    return len(cover), sum(map(len, cover))


def smaller_covers(search: Search, table: Sequence[list[Term]], known: list[Term]) -> Iterator[list[Term]]:
    """Ever smaller covers than the known one, down to a smallest."""
    essential, rows = _cyclic_core(search, table)
    primes = list(dict.fromkeys([prime for row in rows for prime in row]))
    per_term = size_of(known)[1] + 1  # outweighs the literals of any cover that is worth having
    numbers = {prime: number for number, prime in enumerate(primes, 1)}
    core = _Core(
        search,
        [[numbers[prime] for prime in row] for row in rows],
        {numbers[prime]: per_term + len(prime) for prime in primes},
        best=sum([per_term + len(term) for term in known])
        - sum([per_term + len(term) for term in essential]),
    )
    for chosen in core.cheaper_choices():
        yield essential + [primes[number - 1] for number in chosen]


def _cyclic_core(search: Search, table: Sequence[list[Term]]) -> tuple[list[Term], list[list[Term]]]:
    """The primes that may be taken at once, and the rows that dominance leaves (McCluskey 1956)."""
    essential: dict[Term, None] = {}
    rows, before = list(table), None
    while rows != before:
        before = rows
        essential |= {row[0]: None for row in rows if len(row) == 1}
        rows = sorted([row for row in rows if essential.keys().isdisjoint(row)], key=len)
        columns = _columns(rows)
        implied = 0  # rows that hold all the primes of another
        for place, row in enumerate(rows):
            if not implied >> place & 1:
                wider = -1
                for prime in row:
                    wider &= columns[prime]
                implied |= wider & ~(1 << place)
        rows = [row for place, row in enumerate(rows) if not implied >> place & 1]
        columns, kept = _columns(rows), dict[Term, int]()
        for prime in sorted(columns, key=lambda prime: (len(prime), -columns[prime].bit_count())):
            search.time_left()
            column = columns[prime]
            if all(column & ~kept.get(rival, 0) for rival in rows[column.bit_length() - 1]):
                kept[prime] = column
        rows = [[prime for prime in row if prime in kept] for row in rows]
    return list(essential), rows


def _columns(rows: Sequence[list[Term]]) -> dict[Term, int]:
    """For each prime, a bit for each row that has it."""
    columns: dict[Term, int] = defaultdict(int)
    for place, row in enumerate(rows):
        for prime in row:
            columns[prime] |= 1 << place
    return columns


class _Core:
    """Weighted set cover. Local search finds cheap covers, and cores show that none is cheaper."""

    def __init__(self, search: Search, rows: list[list[int]], prices: dict[int, int], best: int) -> None:
        self._search, self._rows, self._prices = search, rows, prices
        self.best, self.low = best, 0
        self.engine = search.plain_engine()
        self._found: list[list[int]] = []

    def cheaper_choices(self) -> Iterator[list[int]]:
        yield from self._local_search()
        for row in self._rows:
            self.engine.add_clause(row)
        wishes = [(-column, price) for column, price in self._prices.items()]
        for _ in CoreSearch(self, count(len(wishes) + 1).__next__, 0, wishes, self).slices():
            if self._found:
                yield self._found.pop()

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        return self._search.solve(self.engine, assumptions, conflicts)

    def raise_to(self, low: int) -> None:
        self.low = low

    def take_solution(self) -> int:
        chosen = [column for column in self._prices if self.engine.value(column)]
        if (cost := sum([self._prices[column] for column in chosen])) < self.best:
            self.best, self._found = cost, [chosen]
        return cost

    def _local_search(self) -> Iterator[list[int]]:
        """Stay below the best cost, and let the rows that stay uncovered grow urgent (Gao et al. 2015)."""
        rows, prices, random = self._rows, self._prices, Random(self._search.settings.seed)
        rows_of: dict[int, list[int]] = {column: [] for column in prices}
        for place, row in enumerate(rows):
            for column in row:
                rows_of[column].append(place)
        urgency, covers = [1] * len(rows), [set[int]() for _ in rows]
        uncovered = set(range(len(rows)))
        loss: dict[int, int] = {}  # for each chosen column, the urgency of the rows that it alone covers
        moved = dict.fromkeys(prices, 0)
        cost = step = last_success = 0

        def gain(column: int) -> tuple[float, int]:
            return sum([urgency[at] for at in rows_of[column] if not covers[at]]) / prices[column], -moved[
                column
            ]

        while step <= last_success + STEPS_PER_ROW * len(rows):
            self._search.time_left()
            step, added = step + 1, 0
            if uncovered:
                row = rows[random.choice(list(uncovered))]
                added = max([column for column in row if not 0 < moved[column] >= step - 1] or row, key=gain)
                cost, loss[added], moved[added] = cost + prices[added], 0, step
                for at in rows_of[added]:
                    if not covers[at]:
                        uncovered.remove(at)
                        loss[added] += urgency[at]
                    elif len(covers[at]) == 1:
                        loss[min(covers[at])] -= urgency[at]
                    covers[at].add(added)
            if not uncovered and cost < self.best and all(loss.values()):
                self.best, last_success = cost, step
                yield list(loss)
            while loss and (cost >= self.best or not all(loss.values())):
                dropped = min(loss, key=lambda column: (column == added, loss[column], moved[column]))
                cost, moved[dropped] = cost - prices[dropped], step
                del loss[dropped]
                for at in rows_of[dropped]:
                    covers[at].remove(dropped)
                    if not covers[at]:
                        uncovered.add(at)
                    elif len(covers[at]) == 1:
                        loss[min(covers[at])] += urgency[at]
            for at in uncovered:
                urgency[at] += 1
