"""The methods take turns, each with its share of the work. Work is counted in ticks, so runs repeat."""

from copy import copy

from tollens.circuit.system import System
from tollens.solving.search import Search
from tollens.tasks.verify.methods import bounded
from tollens.tasks.verify.methods.correspondence import merge_equals
from tollens.tasks.verify.methods.findings import Findings, Method
from tollens.tasks.verify.methods.liveness import Liveness
from tollens.tasks.verify.methods.parts import prove_by_parts
from tollens.tasks.verify.methods.pdr import Pdr, Temper
from tollens.tasks.verify.methods.turns import SideBySide, Turns

# What each choice runs. Induction needs a search for its base case.
METHODS = {
    "auto": ("bmc", "latches", "signals", "pdr", "induction"),
    "bmc": ("bmc",),
    "induction": ("bmc", "latches", "signals", "induction"),
    "pdr": ("latches", "signals", "pdr"),
}
ON_PATHS = {"bmc": bounded.find_path, "induction": bounded.induct, "parts": prove_by_parts}
ON_LOOPS = {"rounds": Liveness.bound_rounds, "phases": Liveness.fold_phases}
TEMPERS = {  # the first is always there, and each thread after the second brings another
    "pdr": Temper(),
    "open pdr": Temper(hides=False, eager=True),
    "eager pdr": Temper(eager=True),
    "plain pdr": Temper(hides=False),
}
SHARES = {"latches": 24, "signals": 24, "parts": 24, "bmc": 3, "induction": 1} | dict.fromkeys(TEMPERS, 12)
LOOP_SHARES = SHARES | {"rounds": 12, "phases": 24, "bmc": 8} | dict.fromkeys(TEMPERS, 8)
LEAD = 4  # how much more goes to the method that last ruled a length out, once only a shorter path is sought
SHORTENING = 20_000_000  # ticks for a shorter path, on top of a quarter of those that the first took
LAST_CHANCE = 500_000  # ticks for a proof once the depth is covered, on top of as many as that took
DELAY, DELAY_A_GATE = 10_000_000, 300  # ticks for PDR before signal correspondence: easy claims do without


class Portfolio:
    def __init__(
        self,
        system: System,
        target: int,
        search: Search,
        names: tuple[str, ...],
        findings: Findings,
        liveness: Liveness | None = None,
    ) -> None:
        """With `liveness`, the system and the target are those of its monitor."""
        self.findings, self._liveness = findings, liveness
        self._shares = LOOP_SHARES if liveness else SHARES
        self._system, self._target, self._search = system, target, search
        threads = search.settings.threads
        self._turns = Turns() if threads == 1 else SideBySide(threads, findings)
        self._clock = search if threads == 1 else copy(search)  # the methods', so that they can be stopped
        if "pdr" in names:
            names += (*(ON_LOOPS if liveness else ["parts"]), *list(TEMPERS)[1 : max(1, threads - 1)])
        self._smaller: tuple[System, int] | None = None  # what a correspondence has come up with
        self._compares_gates = "signals" in names
        self._running = {name: self._start(name) for name in names if name != "signals"}
        self._used = dict.fromkeys(names, 0.0)  # each method's ticks over its share

    def settle(self, depth: int | None, shortest: bool | None) -> Method:
        """Work until the findings are settled, or no path of at most `depth` steps ends in the target.

        With `shortest` the search for a shorter path goes on to the end, and with None for a while.
        """
        try:
            yield from self._settle(depth, shortest)
        finally:
            if self._clock is not self._search:
                self._clock.settings = self._clock.settings._replace(timeout=0)
            self._turns.end()

    def _settle(self, depth: int | None, shortest: bool | None) -> Method:
        running, findings, search = self._running, self.findings, self._search
        spent = allowance = patience = 0
        leader = None
        while running and not findings.settled:
            if findings.path:
                patience = patience or spent + spent // 4 + SHORTENING
                enough = spent > patience if shortest is None else not shortest
                if enough and (depth is None or len(findings.path) <= depth + 1):
                    return
                for prover in "induction", "parts", *ON_LOOPS:
                    running.pop(prover, None)
            if depth is not None and findings.clear > depth:
                running.pop("bmc", None)
                allowance = allowance or 2 * spent + LAST_CHANCE
                if not running or findings.path or spent > allowance:
                    return
            clear = findings.clear
            name, ticks = self._turns.take(running, self._used)
            if ticks is None:
                self._retire(name)
            else:
                leader = name if findings.clear > clear else leader
                spent += ticks
                self._used[name] += ticks / (
                    self._shares[name] if not findings.path else LEAD if name == leader else 1
                )
            search.time_left()
            best = len(findings.path) - 1 if findings.path else None
            search.report(best=best, depth=max(0, findings.clear - 1), conflicts=search.effort["conflicts"])
            if ticks and not findings.settled:
                yield ticks

    def _retire(self, name: str) -> None:
        """If a correspondence has made the system smaller, the methods that work on it start again."""
        del self._running[name]
        if name in ("latches", "signals") and self._smaller:
            (self._system, self._target), self._smaller = self._smaller, None
            self._running |= {other: self._start(other) for other in self._running if other not in ON_LOOPS}
        if name == "latches" and self._compares_gates:
            delay = DELAY + DELAY_A_GATE * len(self._system.circuit)
            self._running["signals"] = self._start("signals")
            self._used["signals"] = self._used[name] + delay / self._shares["pdr"]

    def _start(self, name: str) -> Method:
        system, target, search, findings = task = self._system, self._target, self._clock, self.findings
        if name in TEMPERS:
            yield from Pdr(system, [target], search, temper=TEMPERS[name]).run(target, findings)
        elif name in ("latches", "signals"):
            self._smaller = yield from merge_equals(*task, with_gates=name == "signals")
        elif name in ON_LOOPS:
            assert self._liveness is not None
            yield from ON_LOOPS[name](self._liveness, search, findings)
        else:
            yield from ON_PATHS[name](*task)
