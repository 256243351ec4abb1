# cython: infer_types=True, cdivision=True
"""The linear relaxation as an adviser: which rows to add up, and what to branch on.

When the relaxation has no solution, the simplex names multipliers for the rows. Their exact sum is one more
row, and only its propagation prunes anything. So nothing that the simplex says can change an answer.
"""

import cython
from cython.cimports.libc.math import INFINITY, fabs, floor
from cython.cimports.tollens.engine.core.limits import may_go_on
from cython.cimports.tollens.engine.core.state import Lit, i64, sign_of
from cython.cimports.tollens.engine.core.trail import backtrack
from cython.cimports.tollens.engine.reasoners.door import clause_ticks
from cython.cimports.tollens.engine.reasoners.linear.bounds import literal_for
from cython.cimports.tollens.engine.reasoners.linear.program import Program
from cython.cimports.tollens.engine.reasoners.linear.reasoner import LinearReasoner
from cython.cimports.tollens.engine.reasoners.linear.rows import use_locally
from cython.cimports.tollens.engine.reasoners.linear.state import View, upper_of
from cython.cimports.tollens.engine.reasoners.linear.sums import add_up
from cython.cimports.tollens.engine.reasoners.reasoner import Reasoner
from cython.cimports.tollens.engine.reasoners.simplex.dual import Status

SLICE = cython.declare(i64, 200_000)  # ticks of the simplex between two looks at the clock
MOST_ON_CREDIT = cython.declare(i64, 20_000_000)
FREE_PROBES = cython.declare(i64, 4)
FRACTIONAL = cython.declare(cython.double, 1e-4)


@cython.final
@cython.cclass
class Relaxation(Reasoner):
    """It speaks through the linear reasoner, which must be seated before it and has the evidence for both."""

    linear: LinearReasoner
    program = cython.declare(Program, visibility="readonly")
    feasible: cython.bint  # the last solution is one
    fresh: cython.bint  # and the phases have not yet been set by it
    unprobed: cython.int  # how many rows, from the first on, are yet to have their conditions tried
    probing: cython.bint
    probes: i64
    separation_due: i64  # in the simplex's ticks and ours
    ticks: i64
    credited: i64

    def __init__(self, linear: LinearReasoner) -> None:
        self.linear, self.program = linear, Program()
        self.program.l = linear.l

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def prepare(self) -> cython.void:
        self.feasible, self.separation_due = False, 0
        self.unprobed = self.linear.l.rows_size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self) -> cython.void:
        s, l = self.s, self.linear.l
        if s.level < s.assumptions.size or not self.linear.catch_up():
            return
        before = s.stats.ticks
        probing: cython.bint = self.probing and s.level == s.assumptions.size + 1
        self.probing = probing
        if (
            not self.program.follow_bounds()
            or not self.feasible
            or self.ticks >= self.separation_due
            or probing
        ):
            self.feasible = self.fresh = self.resolve(probing or s.level == s.assumptions.size)
            # Until it has had its say on the assumptions and on the first probes, it counts as paying.
            unheard: cython.bint = s.level == s.assumptions.size and (not self.feasible or self.unprobed > 0)
            self.pace.useful += (
                (unheard or probing) and self.probes <= FREE_PROBES and self.ticks < MOST_ON_CREDIT
            )
        if probing and not s.door.conflict and s.propagated == s.trail_size:
            backtrack(s, s.assumptions.size)
        self.ticks += s.stats.ticks - before
        self.pace.useful += l.advice_taken - self.credited
        self.pace.lemmas += l.advice_taken - self.credited
        self.credited = l.advice_taken

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def resolve(self, at_top: cython.bint) -> cython.bint:
        """Under the assumptions alone it is thorough. Further down, rows are looked for only now and then."""
        s = self.s
        limit: i64 = s.stats.ticks + SLICE + (s.options.reason_burst + clause_ticks(s) // 8) * at_top
        while may_go_on(s, limit):
            status = self.program.solve(SLICE, INFINITY)
            if status == Status.INFEASIBLE:
                multipliers = self.program.simplex.multipliers
                if total := add_up(self.program.l, self.program.rows, multipliers, self.program.rows_size):
                    use_locally(self.program.l, total)
                self.separation_due = min(self.separation_due, self.ticks + SLICE)
            if status == Status.OPTIMAL:
                if not at_top and self.ticks < self.separation_due:
                    return True
                before = s.stats.ticks
                self.program.drop_idle_rows()
                if not self.program.add_violated_rows():
                    self.separation_due = self.ticks + 4 * (s.stats.ticks - before) + 1
                    return True
            elif status != Status.UNFINISHED:
                return False
        return False

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decision(self) -> Lit:
        """Round the column that is furthest from whole. Once none is, go to the solution."""
        l = self.linear.l
        if not self.feasible:
            return 0
        if l.s.level == l.s.assumptions.size and (lit := self.next_probe()):
            return lit
        chosen: View = -1
        furthest: cython.double = -1
        l.s.stats.ticks += self.program.columns_size >> 2
        for place in range(self.program.columns_size):
            view: View = 2 * self.program.columns[place].column
            value: cython.double = self.program.simplex.values[place]
            if l.lower[view] == upper_of(l, view) or not l.lower[view] - 1 < value < upper_of(l, view) + 1:
                continue
            nearest: cython.double = floor(value + 0.5)
            distance = fabs(value - nearest)
            if self.fresh:
                self.set_phases(view, nearest)
            is_flag: cython.bint = l.views[view].root + 1 == -l.views[view ^ 1].root
            if distance > furthest and (distance > FRACTIONAL or not is_flag):
                rises: cython.bint = value < nearest if distance > FRACTIONAL else nearest > l.lower[view]
                chosen, furthest = view + (not rises), distance
        self.fresh = False
        if chosen < 0:
            return 0
        bound = cython.cast(i64, floor(self.program.value_of(chosen) + 0.5))
        lit = literal_for(l, chosen, min(max(bound, l.lower[chosen] + 1), upper_of(l, chosen)))
        return 0 if self.s.values[lit] else lit

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def next_probe(self) -> Lit:
        """The condition of a row that the solution breaks.

        The last rows go first: a claim's are among them.
        """
        l = self.linear.l
        while self.unprobed:
            self.unprobed -= 1
            row = l.rows[self.unprobed]
            if row.condition and not l.s.values[row.condition]:
                link = l.links + l.first_links[row.condition]
                if self.program.value_of(link.view) < link.bound - FRACTIONAL:
                    self.probing, self.probes = True, self.probes + 1
                    return row.condition
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def set_phases(self, view: View, value: cython.double) -> cython.void:
        fields = self.linear.l.views + view
        for rung in fields.rungs[: fields.rungs_size]:
            phases = self.s.phases + (rung.lit >> 1)
            phases.saved = phases.target = sign_of(rung.lit ^ (value < rung.bound))
