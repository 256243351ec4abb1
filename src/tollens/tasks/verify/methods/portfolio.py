"""The methods take turns, each with its share of the work. Work is counted in ticks, so runs repeat."""

from tollens.circuit.system import System
from tollens.solving.search import Search
from tollens.tasks.verify.methods import bounded, correspondence
from tollens.tasks.verify.methods.findings import Findings, Method
from tollens.tasks.verify.methods.liveness import Liveness
from tollens.tasks.verify.methods.pdr import Pdr
from tollens.tasks.verify.methods.queries import Overrun

# What each choice runs. Induction needs a search for its base case.
METHODS = {
    "auto": ("bmc", "merging", "pdr", "induction"),
    "bmc": ("bmc",),
    "induction": ("bmc", "merging", "induction"),
    "pdr": ("merging", "pdr"),
}
SHARES = {"merging": 12, "pdr": 12, "bmc": 4, "induction": 1}
LOOP_SHARES = {"merging": 12, "rounds": 8, "bmc": 8, "pdr": 4, "induction": 1}
LEAD = 4  # how much more goes to the method that last ruled a length out, once only a shorter path is sought
SHORTENING = 20_000_000  # ticks for a shorter path, on top of as many as the first took
LAST_CHANCE = 500_000  # ticks for a proof once the depth is covered, on top of as many as that took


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
        if liveness and "pdr" in names:
            names = (*names, "rounds")
        self._system, self._target, self._search = system, target, search
        self._running = {name: self._start(name) for name in names}

    def settle(self, depth: int | None, shortest: bool | None) -> Method:
        """Work until the findings are settled, or no path of at most `depth` steps ends in the target.

        With `shortest` the search for a shorter path goes on to the end, and with None for a while.
        """
        running, findings, search = self._running, self.findings, self._search
        turns = dict.fromkeys(running, 0.0)  # each method's ticks over its share
        spent = allowance = patience = 0
        leader = None
        while running and not findings.settled:
            if findings.path:
                patience = patience or 2 * spent + SHORTENING
                enough = spent > patience if shortest is None else not shortest
                if enough and (depth is None or len(findings.path) <= depth + 1):
                    return
                running.pop("induction", None)
                running.pop("rounds", None)
            if depth is not None and findings.clear > depth:
                running.pop("bmc", None)
                allowance = allowance or 2 * spent + LAST_CHANCE
                if not running or findings.path or spent > allowance:
                    return
            name = min(running, key=turns.__getitem__)
            clear = findings.clear
            try:
                ticks = next(running[name], None)
            except Overrun as overrun:
                running[name], ticks = self._start(name), overrun.ticks
            if ticks is None:
                del running[name]
            else:
                leader = name if findings.clear > clear else leader
                spent += ticks
                turns[name] += ticks / (
                    self._shares[name] if not findings.path else LEAD if name == leader else 1
                )
            search.time_left()
            best = len(findings.path) - 1 if findings.path else None
            search.report(best=best, depth=max(0, findings.clear - 1), conflicts=search.effort["conflicts"])
            if ticks and not findings.settled:
                yield ticks

    def _start(self, name: str) -> Method:
        task = self._system, self._target, self._search, self.findings
        if name == "merging":
            yield from self._merge()
        elif name == "rounds":
            assert self._liveness is not None
            yield from self._liveness.bound_rounds(self._search, self.findings)
        elif name == "pdr":
            yield from Pdr(*task).run()
        else:
            yield from (bounded.find_path if name == "bmc" else bounded.induct)(*task)

    def _merge(self) -> Method:
        """If any latches can be merged, the other methods start again on the smaller system."""
        if leaders := (yield from correspondence.correspond(self._system, self._search)):
            self.findings.lemmas = correspondence.as_clauses(leaders)
            self._system, self._target = correspondence.merged(self._system, self._target, leaders)
            self._running |= {
                name: self._start(name) for name in self._running if name not in ("merging", "rounds")
            }
