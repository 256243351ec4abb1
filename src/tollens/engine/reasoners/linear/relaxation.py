# cython: infer_types=True, cdivision=True
"""The linear relaxation as an adviser: which rows to add up, and what to branch on.

The simplex names multipliers for the rows. Their exact sum is one more row, and only its propagation prunes
anything: it refutes the branch, or bounds the objective and fixes columns by their reduced costs. So
nothing that the simplex says can change an answer.
"""

import cython
from cython.cimports.libc.limits import LLONG_MAX
from cython.cimports.libc.math import INFINITY
from cython.cimports.tollens.engine.core.limits import may_go_on
from cython.cimports.tollens.engine.core.state import Lit, i64
from cython.cimports.tollens.engine.core.trail import backtrack
from cython.cimports.tollens.engine.reasoners.door import clause_ticks
from cython.cimports.tollens.engine.reasoners.linear.branching import Branching
from cython.cimports.tollens.engine.reasoners.linear.circuits import cut_subtours
from cython.cimports.tollens.engine.reasoners.linear.cuts import add_cuts
from cython.cimports.tollens.engine.reasoners.linear.program import Program
from cython.cimports.tollens.engine.reasoners.linear.reasoner import LinearReasoner
from cython.cimports.tollens.engine.reasoners.linear.rows import use_locally
from cython.cimports.tollens.engine.reasoners.linear.state import CYCLE
from cython.cimports.tollens.engine.reasoners.pool import make_room
from cython.cimports.tollens.engine.reasoners.reasoner import Reasoner
from cython.cimports.tollens.engine.reasoners.simplex.dual import Status

SLICE = cython.declare(i64, 200_000)  # ticks of the simplex between two looks at the clock
FREE_PROBES = cython.declare(i64, 4)
MOST_ON_CREDIT = cython.declare(i64, 20_000_000)
MOST_CUT_ROUNDS = cython.declare(cython.int, 40)
MOST_IDLE_ROUNDS = cython.declare(cython.int, 3)  # of cuts in a row that hardly raise the bound


@cython.final
@cython.cclass
class Relaxation(Reasoner):
    """It speaks through the linear reasoner, which must be seated before it and has the evidence for both."""

    linear: LinearReasoner
    program = cython.declare(Program, visibility="readonly")
    branching: Branching
    feasible: cython.bint  # the last solution is one
    unprobed: cython.int  # how many rows, from the first on, are yet to have their conditions tried
    probing: cython.bint
    probes: i64
    cut_rounds: cython.int  # that are left
    idle_rounds: cython.int
    first_bound: cython.double
    last_bound: cython.double
    cuts = cython.declare(i64, visibility="readonly")
    root_bound = cython.declare(cython.double, visibility="readonly")  # on the cost
    lift = cython.declare(cython.double, visibility="readonly")  # how much of that is its own doing
    at_root: cython.p_double
    at_root_size: cython.int
    last_tick: i64
    ticks: i64
    separation_due: i64  # in those ticks
    credited: i64

    def __init__(self, linear: LinearReasoner, cuts: bool) -> None:
        self.linear, self.program = linear, Program()
        self.program.l, self.root_bound = linear.l, -INFINITY
        self.last_tick = LLONG_MAX
        self.branching, self.cut_rounds = Branching(self.program), MOST_CUT_ROUNDS * cuts

    def steer(self, ticks: int | None, diving: bool = False) -> None:
        """Work at every node, whatever that yields, and end the search after so many ticks. With 0, rest."""
        self.pace.essential = self.pace.awake = ticks != 0
        self.pace.wake, self.feasible, self.branching.diving = LLONG_MAX, False, diving
        self.last_tick = LLONG_MAX if not ticks else self.s.stats.ticks + ticks

    def advice(self) -> dict[int, tuple[float, float]]:
        """By column, its value and its reduced cost in the last solution with nothing decided."""
        columns = self.program.columns
        return {
            columns[at].column: (self.at_root[2 * at], self.at_root[2 * at + 1])
            for at in range(self.at_root_size)
        }

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def prepare(self) -> cython.void:
        self.feasible, self.separation_due = False, 0
        self.unprobed = 0 if self.linear.l.objective_row else self.linear.l.rows_size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def propagate(self) -> cython.void:
        s, l = self.s, self.linear.l
        if s.level < s.assumptions.size or not self.linear.catch_up():
            return
        before = s.stats.ticks
        at_top: cython.bint = s.level == s.assumptions.size
        probing: cython.bint = self.probing and s.level == s.assumptions.size + 1
        self.probing = probing
        if (
            not self.program.follow_bounds()
            or not self.feasible
            or self.ticks >= self.separation_due
            or probing
        ):
            self.feasible = self.resolve(at_top or probing)
            # Until it has had its say on the assumptions and on the first probes, it counts as paying.
            unheard: cython.bint = probing or (at_top and (not self.feasible or self.unprobed > 0))
            self.pace.useful += unheard and self.probes <= FREE_PROBES and self.ticks < MOST_ON_CREDIT
        if not s.door.conflict and self.linear.catch_up() and probing:
            backtrack(s, s.assumptions.size)
        self.ticks += s.stats.ticks - before
        if s.stats.ticks >= self.last_tick:
            s.host.conflict_limit = s.stats.conflicts
        self.pace.useful += l.advice_taken - self.credited
        self.pace.lemmas += l.advice_taken - self.credited
        self.credited = l.advice_taken

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def resolve(self, thorough: cython.bint) -> cython.bint:
        """Whether it has a solution. Unless it is thorough, violated rows are sought only now and then."""
        s = self.s
        limit: i64 = s.stats.ticks + SLICE + (s.options.reason_burst + clause_ticks(s) // 8) * thorough
        status: cython.int = Status.UNFINISHED
        while status == Status.UNFINISHED and may_go_on(s, self.last_tick if self.pace.essential else limit):
            status = self.program.solve(SLICE, self.program.cutoff())
            if (
                status == Status.OPTIMAL
                and (thorough or self.ticks >= self.separation_due)
                and self.separate()
            ):
                status = Status.UNFINISHED
        if self.program.costs and not s.level and status in (Status.OPTIMAL, Status.UNFINISHED):
            self.note_root()
        if status == Status.INFEASIBLE or (
            self.program.costs and status != Status.FAILED and self.program.solved
        ):
            self.branching.observe(
                self.program.cutoff() if status == Status.INFEASIBLE else self.program.simplex.objective
            )
            if total := self.program.weighed_sum(status != Status.INFEASIBLE):
                use_locally(self.program.l, total)
        return status == Status.OPTIMAL

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def note_root(self) -> cython.void:
        bound: cython.double = self.program.simplex.objective - self.program.costs.bound
        self.lift += max(0, bound - max(self.root_bound, self.program.plain_bound()))
        self.root_bound, self.at_root_size = max(self.root_bound, bound), self.program.columns_size
        make_room(self.pool, cython.address(self.at_root), 16 * self.at_root_size + 16)
        for at in range(self.at_root_size):
            self.at_root[2 * at] = self.program.simplex.values[at]
            self.at_root[2 * at + 1] = self.program.simplex.reduced_costs[at]

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def separate(self) -> cython.bint:
        """Add rows that the solution violates: the system's own, or else subtours, or else rounding cuts."""
        s, l = self.s, self.program.l
        before, rows = s.stats.ticks, l.rows_size
        found = self.program.add_violated_rows()
        for row in l.globals[: 0 if found else l.globals_size]:
            if row.kind == CYCLE:
                cut_subtours(self.program, row)
        if not found and rows == l.rows_size and not (s.level or self.branching.diving) and self.cuts_pay():
            self.cuts += add_cuts(self.program)
        if rows < l.rows_size:
            found = self.program.add_violated_rows()
        self.program.drop_idle_rows()
        if not found:
            self.separation_due = self.ticks + 4 * (s.stats.ticks - before) + 1
        return found > 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def cuts_pay(self) -> cython.bint:
        if not self.cut_rounds or not self.program.costs:
            return False
        bound = self.program.simplex.objective
        if not self.cuts:
            self.first_bound = self.last_bound = bound
        gains: cython.bint = bound - self.last_bound > 0.03 * (bound - self.first_bound) + 1e-6
        self.idle_rounds, self.last_bound = 0 if gains else self.idle_rounds + 1, bound
        self.cut_rounds = 0 if self.idle_rounds > MOST_IDLE_ROUNDS else self.cut_rounds - 1
        return self.cut_rounds > 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def decision(self) -> Lit:
        if not self.feasible or not self.program.solved:
            return 0
        lit: Lit = self.next_probe() if self.s.level == self.s.assumptions.size else 0
        return lit or self.branching.choose()

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def next_probe(self) -> Lit:
        """A row's condition that the solution does not meet. The last rows, a claim's, go first."""
        l = self.linear.l
        while self.unprobed:
            self.unprobed -= 1
            row = l.rows[self.unprobed]
            if row.condition and not l.s.values[row.condition]:
                link = l.links + l.first_links[row.condition]
                if self.program.value_of(link.view) < link.bound - 1e-4:
                    self.probing, self.probes = True, self.probes + 1
                    return row.condition
        return 0
