# cython: infer_types=True, cdivision=True
"""What to decide next, by the linear program's solution: reliability branching (Achterberg and others 2005).

Of the columns that are not whole, it takes the one that is expected to raise the bound the most on both
sides. The first estimates come from trying both. With no objective, that is the column that is furthest
from whole.
"""

import cython
from cython.cimports.libc.math import INFINITY, fabs, floor
from cython.cimports.tollens.engine.core.state import Lit, i64, sign_of
from cython.cimports.tollens.engine.reasoners.linear.bounds import literal_for
from cython.cimports.tollens.engine.reasoners.linear.branching import Candidate, Gains
from cython.cimports.tollens.engine.reasoners.linear.program import Program
from cython.cimports.tollens.engine.reasoners.linear.state import View, upper_of
from cython.cimports.tollens.engine.reasoners.pool import make_room
from cython.cimports.tollens.engine.reasoners.simplex.dual import Status

FRACTIONAL = cython.declare(cython.double, 1e-4)
MOST_TRIALS = cython.declare(cython.int, 8)  # at one node


class Branching:
    def __init__(self, program: Program) -> None:
        self.program, self.last_place = program, -1

    def observe(self, bound: cython.double) -> None:
        """The program has been solved again, with this result."""
        if self.last_place >= 0:
            self._note(self.last_place, self.last_side, (bound - self.last_bound) / self.last_distance)
        self.last_place = -1

    def _note(self, place: cython.int, side: cython.int, gain: cython.double) -> None:
        if 0 <= gain < 1e30:
            self.gains[place].total[side] += gain
            self.gains[place].count[side] += 1
            self.overall.total[side] += gain
            self.overall.count[side] += 1

    def _estimate(self, place: cython.int, side: cython.int) -> cython.double:
        gains = self.gains + place if self.gains[place].count[side] else cython.address(self.overall)
        return 1e-6 + gains.total[side] / max(1, gains.count[side])

    def choose(self) -> Lit:
        count, bound = self._gather(), self.program.simplex.objective
        if not count:
            return self._go_to_solution()
        if self.diving:
            return self._dive(count)
        trials: cython.int = (
            MOST_TRIALS
            if self.program.l.objective_row and 2 * self.trial_ticks < self.program.simplex.ticks
            else 0
        )
        best: Candidate = self.candidates[0]
        highest: cython.double = -1
        for candidate in self.candidates[:count]:
            if trials and not (self.gains[candidate.place].count[0] and self.gains[candidate.place].count[1]):
                self._try(candidate, bound)
                trials -= 1
            part = candidate.value - floor(candidate.value)
            score = (
                part * self._estimate(candidate.place, 0) * (1 - part) * self._estimate(candidate.place, 1)
            )
            if score > highest:
                best, highest = candidate, score
        part = best.value - floor(best.value)
        side: cython.int = part > (0.3 if self.program.l.objective_row else 0.5)
        self.last_place, self.last_side, self.last_bound = best.place, side, bound
        self.last_distance = 1 - part if side else part
        view: View = 2 * self.program.columns[best.place].column
        return self._literal(view, best.value + 1) if side else self._literal(view + 1, 1 - best.value)

    def _dive(self, count: cython.int) -> Lit:
        """Round up the column that is nearest to that, as it settles the most at the least risk."""
        best: Candidate = self.candidates[0]
        for candidate in self.candidates[:count]:
            if candidate.value - floor(candidate.value) > best.value - floor(best.value):
                best = candidate
        return self._literal(2 * self.program.columns[best.place].column, best.value + 1)

    def _gather(self) -> cython.int:
        l = self.program.l
        make_room(l.pool, cython.address(self.gains), cython.sizeof(Gains) * (self.program.columns_size + 1))
        make_room(
            l.pool,
            cython.address(self.candidates),
            cython.sizeof(Candidate) * (self.program.columns_size + 1),
        )
        l.s.stats.ticks += self.program.columns_size >> 3
        count: cython.int = 0
        for place in range(self.program.columns_size):
            value, fields = self.program.simplex.values[place], self.program.columns + place
            if fields.low < value < fields.high and fabs(value - floor(value + 0.5)) > FRACTIONAL:
                self.candidates[count] = Candidate(place, value)
                count += 1
        return count

    def _try(self, candidate: Candidate, bound: cython.double) -> None:
        fields = self.program.columns + candidate.place
        before, below = self.program.simplex.ticks, floor(candidate.value)
        for side in range(2):
            self.program.simplex.set_bounds(
                candidate.place, below + 1 if side else fields.low, fields.high if side else below
            )
            status = self.program.solve(20_000 + 20 * self.program.columns_size, INFINITY)
            reached = min(
                self.program.cutoff(),
                INFINITY if status == Status.INFEASIBLE else self.program.simplex.objective,
            )
            self._note(candidate.place, side, max(0, reached - bound) / fabs(below + side - candidate.value))
        self.program.simplex.set_bounds(candidate.place, fields.low, fields.high)
        self.program.solved = False
        self.trial_ticks += self.program.simplex.ticks - before

    def _literal(self, view: View, value: cython.double) -> Lit:
        """For "the view is at least the value, rounded down", or as near to that as is still open."""
        l = self.program.l
        if l.lower[view] == upper_of(l, view) or not fabs(value) < 4e18:
            return 0
        lit = literal_for(
            l, view, min(max(cython.cast(i64, floor(value)), l.lower[view] + 1), upper_of(l, view))
        )
        return 0 if l.s.values[lit] else lit

    def _go_to_solution(self) -> Lit:
        """Decide the columns that are above their lower bounds, and leave the others' values as phases."""
        l = self.program.l
        for place in range(self.program.columns_size):
            view: View = 2 * self.program.columns[place].column
            if self.program.simplex.values[place] > l.lower[view] + 0.5 and (
                lit := self._literal(view, self.program.simplex.values[place] + 0.5)
            ):
                return lit
        l.s.stats.ticks += self.program.columns_size >> 2
        for place in range(self.program.columns_size):
            view = 2 * self.program.columns[place].column
            for rung in l.views[view].rungs[: l.views[view].rungs_size]:
                phases = l.s.phases + (rung.lit >> 1)
                phases.saved = phases.target = sign_of(rung.lit ^ (l.lower[view] < rung.bound))
        return 0
