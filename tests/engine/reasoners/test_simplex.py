"""Every answer of the simplex is checked by its own certificate, in exact arithmetic."""

from fractions import Fraction
from math import inf, nan
from random import Random

from hypothesis import given
from hypothesis import strategies as st

from tollens.engine.reasoners.simplex.driver import Driver
from tollens.engine.reasoners.simplex.dual import Status

seeds = st.integers(0, 2**32)


class Session:
    """A random program, changed at random, and a copy of it to check the answers by."""

    def __init__(self, seed, number=lambda random: random.randint(-3, 3)):
        self.random, self.number, self.driver = Random(seed), number, Driver()
        self.bounds, self.costs, self.rows, self.point = [], [], [], []
        self.has_costs = self.random.random() < 0.6
        size = self.random.choice([2, 6, 25])
        for _ in range(size):
            self.add_column()
        for _ in range(self.random.randint(0, size)):
            self.add_row()

    def add_column(self):
        self.point.append(self.random.randint(-2, 2))
        self.bounds.append((self.point[-1] - self.random.randint(0, 2), self.point[-1] + 1))
        self.costs.append(self.number(self.random) * self.has_costs)
        self.driver.add_column(*self.bounds[-1], self.costs[-1])

    def add_row(self):
        columns = self.random.choices(range(len(self.costs)), k=self.random.randint(0, 7))
        terms = [(j, self.number(self.random)) for j in columns]
        side = sum(a * self.point[j] for j, a in terms) + (self.random.random() < 0.1)
        sides = self.random.choice([(side, side), (side, inf), (-inf, side), (side - 1, side + 2)])
        self.rows.append((terms, *sides))
        self.driver.add_row(terms, *sides)

    def remove_rows(self):
        doomed = [self.random.random() < 0.4 and self.driver.is_slack_basic(i) for i in range(len(self.rows))]
        self.rows = [row for row, gone in zip(self.rows, doomed, strict=True) if not gone]
        self.driver.remove_rows(bytes(doomed))

    def set_bounds(self):
        j = self.random.randrange(len(self.costs))
        low = self.point[j] + self.random.choice([-4, -1, 0, 0, 0, 1])
        self.bounds[j] = low, self.random.choice([low, low + 1, low + 6])
        self.driver.set_bounds(j, *self.bounds[j])

    def set_cost(self):
        j = self.random.randrange(len(self.costs))
        self.costs[j] = self.number(self.random) * self.has_costs
        self.driver.set_cost(j, self.costs[j])

    def change(self):
        changes = [self.add_column, self.add_row, self.remove_rows, self.set_cost] + [self.set_bounds] * 12
        for change in self.random.choices(changes, k=self.random.randint(1, 3)):
            change()

    def combine(self, multipliers, start):
        sums = list(start)
        for y, (terms, _, _) in zip(multipliers, self.rows, strict=True):
            for j, a in terms:
                sums[j] += Fraction(y) * a
        return sums

    def proven(self, costs):
        multipliers = self.driver.multipliers()
        sums = self.combine(multipliers, costs)
        least = sum(d * (low if d > 0 else high) for d, (low, high) in zip(sums, self.bounds, strict=True))
        for y, (_, low, high) in zip(multipliers, self.rows, strict=True):
            least -= Fraction(y) * Fraction(high if y > 0 else low) if y else 0
        return least, sums

    def check(self, status, cutoff=inf, tolerance=1e-6):
        assert status != Status.FAILED
        if status == Status.INFEASIBLE:
            assert self.proven([0] * len(self.costs))[0] > 0
            return
        bound, reduced = self.proven(self.costs)
        error = tolerance * max(1, *map(abs, self.costs + reduced))
        assert abs(bound - self.driver.lp.objective) <= error
        assert all(abs(d - e) <= error for d, e in zip(reduced, self.driver.reduced_costs(), strict=True))
        assert (status == Status.CUT_OFF) == (self.driver.lp.objective > cutoff)
        if status == Status.OPTIMAL:
            values = self.driver.values()
            assert abs(sum(c * x for c, x in zip(self.costs, values, strict=True)) - bound) <= error
            for terms, low, high in self.rows + [([(j, 1)], *ends) for j, ends in enumerate(self.bounds)]:
                margin = tolerance * (1 + sum(abs(a) for _, a in terms))
                assert low - margin <= sum(a * values[j] for j, a in terms) <= high + margin


@given(seeds)
def test_answers_hold_through_changes(seed):
    session = Session(seed)
    for _ in range(20):
        cutoff = session.random.choice([inf, inf, session.random.randint(-30, 10) + 0.5])
        session.check(session.driver.solve(cutoff=cutoff), cutoff)
        session.change()


@given(seeds)
def test_a_solve_without_ticks_goes_on_where_it_stopped(seed):
    session, at_once = Session(seed), Session(seed)
    while (status := session.driver.solve(0)) == Status.UNFINISHED:
        session.check(status)
    session.check(status)
    assert status == at_once.driver.solve()


@given(seeds)
def test_a_tableau_row_isolates_its_column(seed):
    session = Session(seed)
    session.driver.solve()
    session.change()
    basic = [j for j in range(len(session.costs)) if session.driver.is_basic(j)]
    for column in range(len(session.costs)):
        row = session.driver.tableau_row(column)
        assert (row is not None) == (column in basic)
        if row:
            sums = session.combine(row, [0] * len(session.costs))
            assert all(abs(sums[j] - (j == column)) < 1e-8 for j in basic)
            assert all(abs(y) < 1e-8 for i, y in enumerate(row) if session.driver.is_slack_basic(i))


@given(seeds)
def test_removing_tight_rows_mends_the_basis(seed):
    session = Session(seed)
    session.driver.solve()
    session.driver.remove_rows(bytes(i % 2 for i in range(len(session.rows))))
    session.rows = session.rows[::2]
    session.check(session.driver.solve())


@given(seeds, st.sampled_from([10**3, 10**6, 10**12]))
def test_rows_behind_large_guards(seed, big):
    session = Session(seed)
    guards = []
    for _ in range(4):
        guards.append(session.driver.add_column(0, 1, 0))
        session.bounds.append((0, 1))
        session.costs.append(0)
        session.rows.append(([(0, session.random.randint(-3, 3)), (1, 1), (guards[-1], -big)], -inf, 1))
        session.driver.add_row(*session.rows[-1])
    for _ in range(10):
        for guard in guards:
            session.bounds[guard] = (session.random.randint(0, 1),) * 2
            session.driver.set_bounds(guard, *session.bounds[guard])
        session.check(session.driver.solve())


@given(seeds, st.sampled_from([10**9, 10**18]))
def test_huge_bounds_leave_no_error_behind(seed, big):
    session = Session(seed)
    for _ in range(5):
        for j in range(0, len(session.costs), 2):
            session.driver.set_bounds(j, -big, big)
        session.driver.solve()
        for j, bounds in enumerate(session.bounds):
            session.driver.set_bounds(j, *bounds)
        session.check(session.driver.solve())


@given(seeds, st.sampled_from([[1, 7, 10**6, 10**12 + 1, 10**18], [1, 1, 1e-300, 1e300, inf, nan]]))
def test_awful_numbers_end_and_repeat(seed, sizes):
    def run():
        session = Session(seed, lambda random: random.choice([-1, 1]) * random.choice(sizes))
        for _ in range(10):
            yield Status(session.driver.solve()), session.driver.lp.ticks
            session.change()

    answers = list(run())
    assert answers == list(run())
    assert all(status != Status.UNFINISHED for status, _ in answers)
