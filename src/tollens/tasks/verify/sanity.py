"""Is "proved" worth anything? A proof may only say that the machine does less than its author thinks.

The doubts take turns, for about as much work as the claims took. One that is not settled earns no warning.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import starmap

from tollens.base.errors import Notice
from tollens.circuit.gates import FALSE, TRUE
from tollens.circuit.system import Path, System
from tollens.solving.results import ClaimResult
from tollens.solving.search import Search
from tollens.tasks.verify.machine import NEVER, ClaimSearch, Doubt, Goal, Machine, Plan
from tollens.tasks.verify.methods.bounded import CONFLICTS_A_TURN, lengthen
from tollens.tasks.verify.methods.findings import Method
from tollens.tasks.verify.methods.queries import Queries
from tollens.tasks.verify.methods.unrolling import Unrolling

LEAST_TICKS = 10_000_000  # about a tenth of a second
SHARE = 500_000
MOST_STATES = 6  # of a trace in a warning
MOST_VALUES = 5  # in each of them


def check_sanity(machine: Machine, search: Search, spent: int) -> None:
    verdicts = list(zip(machine.goals, search.result.claims, strict=True))
    proved = [at for at, (_, claim) in enumerate(verdicts) if claim.status in NEVER]
    is_faulty = any(goal.is_quiet and claim.status == "refuted" for goal, claim in verdicts)
    if is_faulty or all(machine.goals[at].is_quiet for at in proved):
        return
    doubts, warnings = machine.doubts(proved), search.result.warnings
    facts = [machine.system.domain, *[-machine.goals[at].target for at in proved]]
    doubting = _Doubting(machine.system._replace(domain=machine.system.circuit.all_of(facts)), doubts)
    aside = Search(
        search.settings._replace(timeout=search.time_left(), certify=False, progress=None, threads=1)
    )
    aside.result.claims = [goal.claim for goal in doubting.goals]
    searches = [ClaimSearch(doubting, at, aside, Plan(shortest=False)) for at in range(len(doubts))]
    running = [_find_end(machine, aside, warnings), *starmap(doubting.settle, enumerate(searches))]
    left = max(spent, LEAST_TICKS)
    with suppress(TimeoutError):
        while running and left > 0:
            method = running.pop(0)
            if (ticks := next(method, None)) is not None:
                left -= ticks
                running.append(method)
    for number, (doubt, claim) in enumerate(zip(doubts, aside.result.claims, strict=True)):
        if doubt.goal.wanted and claim.status == "unreachable":
            warnings.append(doubt.warning([]))
        elif not doubt.goal.wanted and (states := doubting.found.get(number)):
            notice = doubt.warning(states)
            warnings.append(notice._replace(hint=f"{notice.hint}: {_in_brief(machine, states)}"))
    search.effort += aside.effort


class _Doubting(Machine):
    def __init__(self, system: System, doubts: Sequence[Doubt]) -> None:
        self.system, self.goals = system, [doubt.goal for doubt in doubts]
        self.found: dict[int, Sequence[set[int]]] = {}  # by the number of a goal: a run that meets it

    def with_trace(
        self, claim: ClaimResult, goal: Goal, states: Sequence[set[int]], loop: int | None
    ) -> ClaimResult:
        """One run often puts several doubts to rest."""
        self.found[self.number_of(goal)] = states
        hoped = {at: x.target for at, x in enumerate(self.goals) if x.wanted and x.system is None}
        for state in states if loop is None else ():
            met = zip(hoped, self.system.values_in(state, hoped.values()), strict=True)
            self.found |= {at: states for at, holds in met if holds}
        return claim._replace(trace=[])

    def settle(self, number: int, search: ClaimSearch) -> Method:
        while search.is_open and number not in self.found:
            before = search.spent
            search.take_turn(SHARE)
            yield search.spent - before


def _find_end(machine: Machine, search: Search, warnings: list[Notice]) -> Method:
    """Runs are made longer until there is none, or one comes back to a state."""
    if machine.system.step == machine.system.constraint == TRUE:
        return
    unrolling = Unrolling(system := machine.system, FALSE)
    queries = Queries(unrolling.circuit, search)
    bearing = system.cone().latches.keys()  # on whether a run goes on
    path: Path = []
    ticks = 0
    while True:
        for spent in lengthen(system, unrolling, queries):
            ticks += spent
        while (goes_on := queries.solve([], CONFLICTS_A_TURN)) is None:
            yield queries.new_ticks()
        if not goes_on:
            if path:
                warnings.append(_ends(machine, path))
            return
        path = [queries.true_among(moment.chosen) for moment in unrolling.moments]
        is_due = len(path).bit_count() == 1  # seldom, since a replay takes longer than a step
        if is_due and len({frozenset(state & bearing) for state in system.run(path)}) < len(path):
            return
        ticks += queries.new_ticks() + 20 * sum(len(moment.chosen) for moment in unrolling.moments)
        if ticks > SHARE:
            yield ticks
            ticks = 0


def _ends(machine: Machine, longest: Path) -> Notice:
    steps = len(longest) - 1
    message = f"every run ends within {steps} step{'s' * (steps != 1)}" if steps else "no step can be taken"
    states = machine.system.run(longest)
    return Notice(message, machine.rules_at, f"a longest run: {_in_brief(machine, states)}")


def _in_brief(machine: Machine, states: Sequence[set[int]]) -> str:
    """The last states, each with what has changed."""
    trace = machine.shown(states)[-MOST_STATES:]
    columns, first = machine.layout.columns(trace), len(states) - len(trace)
    parts = []
    for at in range(len(trace)):
        new = [x for x in columns if not at or x.values[at] != x.values[at - 1]]
        values = [f"{x.name} = {_spelt(x.values[at])}" for x in new[:MOST_VALUES]]
        values += ["…"] * (len(new) > MOST_VALUES)
        parts.append(f"({first + at}) {', '.join(values) or 'the same'}")
    return "… " * bool(first) + "; ".join(parts)


def _spelt(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else "undefined" if value is None else str(value)
