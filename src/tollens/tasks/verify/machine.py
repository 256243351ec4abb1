"""`verify` from start to finish, for a model and a circuit alike."""

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from tollens.base.errors import Notice, Span, TollensError
from tollens.circuit.gates import FALSE, TRUE
from tollens.circuit.system import System
from tollens.formats.traces.signals import Layout
from tollens.solving.results import ClaimResult, Result, Solution
from tollens.solving.search import Search, Settings
from tollens.tasks.choosing import Wanted, chosen
from tollens.tasks.verify.dead_ends import Work, dead_ends
from tollens.tasks.verify.lassos import Lasso, lasso_of
from tollens.tasks.verify.methods.bounded import stray_step
from tollens.tasks.verify.methods.confirming import (
    confirm_clear,
    confirm_dead_ends,
    confirm_facts,
    confirm_proof,
)
from tollens.tasks.verify.methods.findings import Findings, Method, Proof
from tollens.tasks.verify.methods.liveness import Liveness
from tollens.tasks.verify.methods.portfolio import METHODS, Portfolio
from tollens.tasks.verify.methods.queries import Queries
from tollens.tasks.verify.methods.stabilising import stabilise
from tollens.tasks.verify.methods.unrolling import Unrolling
from tollens.tasks.verify.simplify_trace import simplify_trace

if TYPE_CHECKING:  # a circuit starts sooner without the compiler
    from tollens.solving.problem import Problem

FIRST_SHARE = 2_000_000  # ticks for each claim; they double with each round
MOST_PAUSED = 8  # claims that keep their engines between turns; to save memory, the others start again
NEVER = ("proved", "unreachable")  # the statuses which say that the target cannot be reached
NO_DEADLOCK = "no deadlock"


class Goal(NamedTuple):
    claim: ClaimResult  # as it stands before any work
    target: int  # the states that are looked for
    wanted: bool  # whether finding one is good news
    subject: str  # for use in a sentence
    # If given, the target is FALSE, and what is looked for is an endless run in which each of these literals
    # holds again and again.
    justice: Sequence[int] | None = None
    system: System | None = None  # if not the machine's: one with more latches or steps, in the same circuit
    is_quiet: bool = False  # whether it is always checked, but listed only if it is not proved
    # If given, the goal is only a sketch until the dead ends are known, and this makes the real one of them.
    with_dead_ends: "Callable[[Goal, int], Goal] | None" = None


class Doubt(NamedTuple):
    """It earns a warning if its goal is wanted and out of reach, or unwanted and within reach."""

    goal: Goal
    warning: Callable[[Sequence[set[int]]], Notice]  # given the run to an unwanted goal


_UNASKED = Goal(ClaimResult(None, 0, "", "unknown"), FALSE, False, "a sanity check")


def if_reached(target: int, warning: Callable[[Sequence[set[int]]], Notice]) -> Doubt:
    return Doubt(_UNASKED._replace(target=target), warning)


def unless_reached(target: int, warning: Notice, system: System | None = None) -> Doubt:
    return Doubt(_UNASKED._replace(target=target, wanted=True, system=system), lambda _: warning)


def unless_fair(system: System, justice: Sequence[int], span: Span | None) -> Doubt:
    hint = "the fairness conditions cannot all hold again and again"
    notice = Notice("no run is fair, so every property holds", span, hint)
    return Doubt(_UNASKED._replace(wanted=True, justice=justice, system=system), lambda _: notice)


class Machine:
    system: System
    goals: list[Goal]
    layout: Layout
    problem: "Problem | None" = None  # of a model
    # A model's claims build on those proved before them, and its traces are made for people to read.
    is_model = False
    notices: Sequence[Notice] = ()
    rules_at: Span | None = None  # the first place that says which steps there are
    dead: int  # that a state has no successor; only once a goal has needed it
    _finding: Method | None = None

    def with_trace(
        self, claim: ClaimResult, goal: Goal, states: Sequence[set[int]], loop: int | None
    ) -> ClaimResult:
        """The claim with its evidence, once the source has confirmed that."""
        number = self.number_of(goal)
        if loop is None:
            return claim._replace(trace=self.replay(number, states))
        return claim._replace(trace=self.replay_lasso(number, Lasso([*states], loop)), loop=loop)

    def number_of(self, goal: Goal) -> int:
        return [each is goal for each in self.goals].index(True)

    def with_stray_step(self, claim: ClaimResult, states: Sequence[set[int]]) -> ClaimResult:
        return claim._replace(induction_step=self.shown(states))

    def shown(self, states: Sequence[set[int]]) -> list[Solution]:
        raise NotImplementedError

    def complete(self, number: int, search: Search) -> Method:
        """Finding the dead ends can be hard, so it counts as work on each goal that waits for them."""
        goal = self.goals[number]
        if goal.with_dead_ends:
            self._finding = self._finding or self._find_dead_ends(search)
            while (ticks := next(self._finding, None)) is not None:  # it outlives a turn that is dropped
                yield ticks
            self.goals[number] = goal.with_dead_ends(goal._replace(with_dead_ends=None), self.dead)

    def _find_dead_ends(self, search: Search) -> Method:
        self.dead = yield from self._dead_ends(search)
        confirm_dead_ends(self.system, self.dead, search)

    def _dead_ends(self, search: Search) -> Work:
        return dead_ends(self.system, {*self.system.inputs}, {}, search)

    def doubts(self, proved: Sequence[int]) -> list[Doubt]:
        """What might make the proofs of these goals hollow."""
        return []

    def replay(self, number: int, states: Sequence[set[int]]) -> list[Solution]:
        """The shown values in each state, once the source has confirmed that they lead to the goal."""
        raise NotImplementedError

    def replay_lasso(self, number: int, lasso: Lasso) -> list[Solution]:
        """The same for a goal with justice: the source confirms that the run goes on, and is fair."""
        raise NotImplementedError

    def wording(self) -> Mapping[int, str]:
        """The text of each literal of a latch."""
        raise NotImplementedError


class Plan(NamedTuple):
    depth: int | None = None
    method: str = "auto"
    invariant: bool = False  # whether each proof must come with an inductive invariant
    shortest: bool | None = None  # whether a trace must be a shortest one; None leaves it to the machine
    deadlock: bool = False  # whether to claim, too, that every state has a successor
    claims: Wanted = None

    def methods(self) -> tuple[str, ...]:
        if self.depth is not None and (type(self.depth) is not int or self.depth < 0):
            raise TollensError(f"a depth is a number of steps, not {self.depth!r}")
        if not isinstance(self.method, str) or self.method not in METHODS:
            raise TollensError(f"there is no method {self.method!r}", hint=f"one of: {', '.join(METHODS)}")
        if self.invariant and "pdr" not in METHODS[self.method]:
            raise TollensError(f"the method {self.method} finds no invariant", hint="auto and pdr do")
        unwanted = ("induction", "signals") if self.invariant else ()  # they prove by more than latches
        return tuple(name for name in METHODS[self.method] if name not in unwanted)


def verify(
    load: Callable[[Search], Machine],
    settings: Settings,
    plan: Plan,
    afterwards: Callable[[Machine, Search, int], None] | None = None,
) -> Result:
    """`afterwards` is also told the ticks that the claims took."""
    plan.methods()
    search = Search(settings)
    machine = Machine()  # if time runs out first
    listed: list[int] = []
    quiet: list[int] = []
    with search.running() as result:
        machine = load(search)
        result._layout = machine.layout
        listed, quiet = _agenda(machine, plan)
        result.claims = [goal.claim for goal in machine.goals]
        result.stats |= {"latches": len(machine.system.latches), "gates": len(machine.system.circuit)}
        if not (can_start := _can_start(machine.system, search)):
            hint = "the initial condition and the constraints contradict each other"
            result.warnings.append(Notice("there is no initial state, so no state is reachable", None, hint))
        take_turns(searches := [ClaimSearch(machine, number, search, plan) for number in listed + quiet])
        if afterwards and can_start:
            afterwards(machine, search, sum(each.spent for each in searches))
    result.warnings[:0] = machine.notices
    listed += [number for number in quiet if result.claims[number].status != "proved"]
    result.claims = [result.claims[number] for number in listed]
    statuses = {claim.status for claim in result.claims}
    if statuses & {"refuted", "unreachable"}:
        result.status = "refuted"
    elif statuses and "unknown" not in statuses:
        result.status = "proved"
    return result


def _agenda(machine: Machine, plan: Plan) -> tuple[list[int], list[int]]:
    """The goals that are asked for, and the quiet ones."""
    goals = machine.goals
    quiet = [number for number, goal in enumerate(goals) if goal.is_quiet]
    if len(quiet) == len(goals) and not plan.deadlock:
        hint = "add an 'invariant', a 'reach' or a 'property'"
        raise TollensError("this state machine has nothing to verify", hint=hint)
    listed = [at for at in chosen([goal.claim for goal in goals], plan.claims) if not goals[at].is_quiet]
    if plan.claims:
        listed = listed or quiet
    if plan.deadlock:
        line = machine.rules_at.line if machine.rules_at else 1
        claim = ClaimResult(NO_DEADLOCK, line, "every reachable state has a successor", "unknown")
        listed = [*listed, len(goals)]
        sketch = Goal(claim, FALSE, False, f'"{NO_DEADLOCK}"')
        goals.append(sketch._replace(with_dead_ends=lambda goal, dead: goal._replace(target=dead)))
    return listed, [number for number in quiet if number not in listed]


def _can_start(system: System, search: Search) -> bool:
    if system.init == system.constraint == system.domain == TRUE:
        return True
    unrolling = Unrolling(system, TRUE)
    queries = Queries(unrolling.circuit, search)
    return bool(queries.solve([queries[unrolling.extend().arrival]]))


def take_turns(searches: Sequence["ClaimSearch"]) -> None:
    """The shares grow, so a hard claim starves none of the others."""
    share = FIRST_SHARE
    try:
        while undecided := [each for each in searches if each.is_open]:
            paused = 0
            for each in undecided:
                each.take_turn(share if len(undecided) > 1 else inf)
                paused += each.is_open
                if paused > MOST_PAUSED:
                    each.drop_engines()
            share *= 2
    except (TimeoutError, KeyboardInterrupt):
        for each in searches:
            each.drop_engines()
            each.stop()
        raise


class ClaimSearch:
    """The work on one claim. Its verdict enters the result only after every check that was asked for."""

    def __init__(self, machine: Machine, number: int, search: Search, plan: Plan) -> None:
        self._machine, self._number, self._search, self._plan = machine, number, search, plan
        self._goal, self._claims = machine.goals[number], search.result.claims
        self._name = f"claim-{number + 1}"
        self._whole = self._goal.system or machine.system
        self._system, self._target = self._whole, self._goal.target  # as the methods see them
        self._liveness: Liveness | None = None
        self._watch_all = False  # whether a loop must close in the latches that do not bear on the claim, too
        self._findings = Findings()
        self._helpers: list[int] = []  # the claims that the work takes for granted
        self._work: Method | None = None
        self._finished = False
        self._stray: list[set[int]] | None = None  # a step that defeats induction
        self.spent = 0

    @property
    def is_open(self) -> bool:
        """A claim that was given up gets another try once one above it is proved."""
        undecided = self._claims[self._number].status == "unknown"
        return undecided and (not self._finished or self._helpers != self._proved_above())

    def take_turn(self, share: float) -> None:
        if self._work is None or (self._helpers != self._proved_above() and not self._findings.path):
            self._work = self._start()
        for ticks in self._work:
            self.spent += ticks
            if (share := share - ticks) <= 0:
                return
        self._work = None
        if self._findings.path and self._liveness and self._lasso() is None:
            self._watch_all, self._findings.path = True, None
            return
        self._conclude()
        self._finished = True

    def drop_engines(self) -> None:
        self._work = None

    def stop(self) -> None:
        """Report what is known so far. A trace is its own evidence, but a bound may lack its certificate."""
        if self._finished or self._claims[self._number].status != "unknown":
            return
        claim = self._without_proof()
        if not self._search.settings.certify:
            self._report(claim)
        elif claim.trace:
            self._claims[self._number] = claim
            message = f"the trace for {self._goal.subject} is not certified to be a shortest one"
            self._search.result.warnings.append(Notice(message, None, "the search was stopped first"))

    def _proved_above(self) -> list[int]:
        above, goals = range(self._number if self._machine.is_model else 0), self._machine.goals
        return [at for at in above if self._claims[at].status in NEVER and goals[at].justice is None]

    def _start(self) -> Method:
        machine, plan = self._machine, self._plan
        earlier, self._findings, self._finished = self._findings, Findings(), False
        self._findings.clear = earlier.clear
        if earlier.path:  # it is spelt in the system that it was found in
            self._findings.offer(earlier.path)
        else:
            self._helpers = self._proved_above()
            yield from self._pose()
        portfolio = Portfolio(
            self._system, self._target, self._search, plan.methods(), self._findings, self._liveness
        )
        yield from portfolio.settle(
            plan.depth, True if plan.shortest is None and machine.is_model else plan.shortest
        )

    def _pose(self) -> Method:
        yield from self._machine.complete(self._number, self._search)
        self._goal = goal = self._machine.goals[self._number]
        self._whole = whole = goal.system or self._machine.system
        facts = [whole.domain, *[-self._machine.goals[at].target for at in self._helpers]]
        system = whole._replace(domain=whole.circuit.all_of(facts))
        if goal.justice is None:
            self._system, self._target = system.cone(goal.target), goal.target
            if self._plan.method == "induction":
                self._stray = stray_step(system, goal.target, self._search)
        else:
            watched = system if self._watch_all else system.cone(*goal.justice)
            steady = yield from stabilise(watched, goal.justice, self._search)
            self._liveness = Liveness(watched, goal.justice, steady)
            self._system, _, [self._target] = self._liveness.monitor

    def _lasso(self) -> Lasso | None:
        path = self._findings.path
        assert path is not None and self._liveness is not None
        return lasso_of(self._whole, path[:-1], self._liveness.loop_of(path))

    def _conclude(self) -> None:
        findings, goal, search = self._findings, self._goal, self._search
        if self._liveness and (findings.proof is not None or search.settings.certify):
            confirm_facts(self._liveness.system, self._liveness.facts, search, self._name, goal.subject)
        if findings.proof is not None:
            confirm_proof(self._system, self._target, findings.proof, search, self._name, goal.subject)
            invariant = (
                self._invariant(findings.proof) if self._plan.invariant and not self._liveness else None
            )
            self._report(
                goal.claim._replace(status="unreachable" if goal.wanted else "proved", invariant=invariant)
            )
            return
        if self._machine.is_model and findings.path:
            findings.path = simplify_trace(self._system, self._target, findings.path, search)
        claim = self._without_proof()
        if claim.trace is None:
            findings.path = None  # it is longer than was asked for
        if search.settings.certify and claim != self._claims[self._number]:
            states = findings.clear if claim.depth is None else claim.depth + 1
            confirm_clear(self._system, self._target, states, search, self._name, goal.subject)
        self._report(claim)

    def _invariant(self, proof: Proof) -> list[str]:
        words = self._machine.wording()
        clauses = sorted((sorted(clause, key=abs) for clause in proof.clauses), key=len)
        lines = [" or ".join(words[literal] for literal in clause) or "false" for clause in clauses]
        lines += [line for at in self._helpers for line in self._claims[at].invariant or () if line != "true"]
        return list(dict.fromkeys(lines)) or ["true"]

    def _without_proof(self) -> ClaimResult:
        goal, findings, limit = self._goal, self._findings, self._plan.depth
        if findings.path is None or (limit is not None and len(findings.path) > limit + 1):
            depth = findings.clear - 1 if limit is None else min(findings.clear - 1, limit)
            is_padded = goal.system is not None  # a monitor's lasso may be longer than the machine's own
            claim = goal.claim._replace(depth=None if depth < 0 or is_padded else depth)
            return self._machine.with_stray_step(claim, self._stray) if self._stray else claim
        claim = goal.claim._replace(status="reached" if goal.wanted else "refuted")
        if goal.justice is None:
            return self._machine.with_trace(claim, goal, self._whole.run(findings.path), None)
        if (lasso := self._lasso()) is None:
            return goal.claim
        return self._machine.with_trace(claim, goal, *lasso)

    def _report(self, claim: ClaimResult) -> None:
        self._claims[self._number] = claim
        if claim.trace and self._plan.shortest is not False and not self._findings.settled:
            message = f"the trace for {self._goal.subject} may not be a shortest one"
            hint = (
                f"none has fewer than {self._findings.clear} steps; --shortest, with enough time, settles it"
            )
            self._search.result.warnings.append(Notice(message, None, hint))
