"""`verify` from start to finish, for a model and a circuit alike."""

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import NamedTuple

from tollens.base.errors import Notice, TollensError
from tollens.circuit.gates import TRUE
from tollens.circuit.system import System
from tollens.formats.traces import Shape
from tollens.tasks.results import ClaimResult, Result, Solution
from tollens.tasks.search import Search, Settings
from tollens.tasks.verify.calming import calm
from tollens.tasks.verify.confirming import confirm_clear, confirm_proof
from tollens.tasks.verify.findings import Findings
from tollens.tasks.verify.portfolio import METHODS, Portfolio
from tollens.tasks.verify.queries import Queries
from tollens.tasks.verify.unrolling import Unrolling

FIRST_ROUND = 2_000_000  # ticks
NEVER = ("proved", "unreachable")  # the statuses which say that the target cannot be reached


class Goal(NamedTuple):
    claim: ClaimResult  # as it stands before any work
    target: int  # the states that are looked for
    wanted: bool  # whether finding one is good news
    subject: str  # for use in a sentence


class Machine:
    system: System
    goals: Sequence[Goal]
    # A model's claims build on those proved before them, and its traces are made for people to read.
    is_model = False
    notices: Sequence[Notice] = ()
    shapes: Mapping[str, Shape] = {}  # of the shown names

    def replay(self, number: int, states: Sequence[set[int]]) -> list[Solution]:
        """The shown values in each state, once the source has confirmed that they lead to the goal."""
        raise NotImplementedError

    def wording(self) -> Mapping[int, str]:
        """The text of each literal of a latch."""
        raise NotImplementedError


class Plan(NamedTuple):
    depth: int | None = None
    method: str = "auto"
    invariant: bool = False  # whether each proof must come with an inductive invariant
    shortest: bool | None = None  # whether a trace must be a shortest one; None leaves it to the machine

    def methods(self) -> tuple[str, ...]:
        if self.depth is not None and (type(self.depth) is not int or self.depth < 0):
            raise TollensError(f"a depth is a number of steps, not {self.depth!r}")
        if not isinstance(self.method, str) or self.method not in METHODS:
            raise TollensError(f"there is no method {self.method!r}", hint=f"one of: {', '.join(METHODS)}")
        if self.invariant and "pdr" not in METHODS[self.method]:
            raise TollensError(f"the method {self.method} finds no invariant", hint="auto and pdr do")
        return tuple(name for name in METHODS[self.method] if name != "induction" or not self.invariant)


def verify(load: Callable[[Search], Machine], settings: Settings, plan: Plan) -> Result:
    plan.methods()
    search = Search(settings)
    with search.running() as result:
        machine = load(search)
        result.warnings += machine.notices
        result.claims = [goal.claim for goal in machine.goals]
        result.stats |= {"latches": len(machine.system.latches), "gates": len(machine.system.circuit)}
        if not _can_start(machine.system, search):
            hint = "the initial condition and the constraints contradict each other"
            result.warnings.append(Notice("there is no initial state, so no state is reachable", None, hint))
        # A short first round, so that a hard claim does not hide the easy ones below it.
        for budget in (FIRST_ROUND, inf) if len(machine.goals) > 1 else (inf,):
            for number, claim in enumerate(result.claims):
                if claim.status == "unknown":
                    _pursue(machine, number, search, plan, budget)
    statuses = {claim.status for claim in result.claims}
    if statuses & {"refuted", "unreachable"}:
        result.status = "refuted"
    elif statuses and "unknown" not in statuses:
        result.status = "proved"
    return result


def _can_start(system: System, search: Search) -> bool:
    if system.init == system.constraint == system.domain == TRUE:
        return True
    unrolling = Unrolling(system, TRUE)
    queries = Queries(unrolling.circuit, search)
    return bool(queries.solve([queries[unrolling.extend().arrival]]))


def _pursue(machine: Machine, number: int, search: Search, plan: Plan, budget: float) -> None:
    goal, claims = machine.goals[number], search.result.claims
    helpers = [at for at in range(number) if machine.is_model and claims[at].status in NEVER]
    facts = [machine.system.domain, *[-machine.goals[at].target for at in helpers]]
    system = machine.system._replace(domain=machine.system.circuit.all_of(facts)).cone(goal.target)
    name = f"claim-{number + 1}"
    portfolio = Portfolio(system, goal.target, search, plan.methods())
    findings = portfolio.findings
    shortest = True if plan.shortest is None and machine.is_model else plan.shortest
    try:
        portfolio.settle(plan.depth, shortest, budget)
        if budget < inf and not findings.settled:
            return
        if machine.is_model and findings.path:
            findings.path = calm(system, goal.target, findings.path, search)
    except (TimeoutError, KeyboardInterrupt):
        claims[number] = _without_proof(machine, number, findings, search, plan)
        raise
    if findings.proof is None:
        claims[number] = claim = _without_proof(machine, number, findings, search, plan)
        if search.settings.certify:
            states = findings.clear if claim.depth is None else claim.depth + 1
            confirm_clear(system, goal.target, states, search, name, goal.subject)
        return
    confirm_proof(system, goal.target, findings.proof, search, name, goal.subject)
    claims[number] = goal.claim._replace(status="unreachable" if goal.wanted else "proved")
    if plan.invariant:
        words = machine.wording()
        clauses = sorted((sorted(clause, key=abs) for clause in findings.proof.clauses), key=len)
        lines = [" or ".join(words[literal] for literal in clause) or "false" for clause in clauses]
        lines += [line for at in helpers for line in claims[at].invariant or () if line != "true"]
        claims[number] = claims[number]._replace(invariant=list(dict.fromkeys(lines)) or ["true"])


def _without_proof(
    machine: Machine, number: int, findings: Findings, search: Search, plan: Plan
) -> ClaimResult:
    goal, path = machine.goals[number], findings.path
    if path is None or (plan.depth is not None and len(path) > plan.depth + 1):
        depth = findings.clear - 1 if plan.depth is None else min(findings.clear - 1, plan.depth)
        return goal.claim._replace(depth=depth if depth >= 0 else None)
    if plan.shortest is not False and not findings.settled:
        message = f"the trace for {goal.subject} may not be a shortest one"
        hint = f"none has fewer than {findings.clear} steps; --shortest, with enough time, settles it"
        search.result.warnings.append(Notice(message, None, hint))
    trace = machine.replay(number, machine.system.run(path))
    return goal.claim._replace(status="reached" if goal.wanted else "refuted", trace=trace)
