"""Property directed reachability, or IC3 (Bradley 2011; Eén, Mishchenko and Brayton 2011).

It starts with the latches hidden: a hidden latch may have any value, as an input may, and is in no lemma. One
is revealed when a path needs a value of it that it does not have (Ho, Mishchenko, Brayton and Eén 2017).
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tollens.circuit.system import System
from tollens.solving.search import Search
from tollens.tasks.verify.methods.blocking import Blocker, Outcome
from tollens.tasks.verify.methods.findings import Findings, Method, Proof
from tollens.tasks.verify.methods.stepping import Stepper

FIRST_TURN, LONGEST_TURN = 100_000, 4_000_000  # in the light solver's own ticks
TICKS_A_TURN = 500
TICKS_A_LATCH = 20  # in each state of a path that is followed
FEWEST_HIDDEN, LEAST_PART_HIDDEN = 50, 0.5  # below either, hiding latches no longer pays


class Temper(NamedTuple):
    hides: bool = True
    eager: bool = False  # whether counterexamples to generalisation are blocked even where nothing is stuck


USUAL = Temper()


class Pdr:
    """Each target implies the one before, so the frames serve for all. `known` is an invariant."""

    def __init__(
        self,
        system: System,
        targets: Sequence[int],
        search: Search,
        known: Iterable[Sequence[int]] = (),
        temper: Temper = USUAL,
    ) -> None:
        self._system, self._search, self._turn = system, search, FIRST_TURN
        self._stepper = Stepper(system, targets, search.time_left)
        self._blocker = Blocker(self._stepper, temper.eager)
        for clause in known:
            self._stepper.take_for_granted(clause)
        self._hidden = set(system.latches)
        self._reveal(() if temper.hides else system.latches)

    def run(self, target: int, findings: Findings) -> Method:
        blocker = self._blocker
        blocker.aim_at(target)
        while not findings.settled:
            if findings.path and blocker.looks_ahead:  # with a path in hand, only a shorter one is news
                blocker.looks_ahead = False
                blocker.aim_at(target)
            outcome = blocker.work(self._turn)
            ticks = self._stepper.new_work(self._search.effort)
            self._turn = min(self._turn + ticks // 2, LONGEST_TURN)
            if outcome == Outcome.CLEAR:
                findings.rule_out(blocker.frames.top)
            elif outcome == Outcome.PATH:
                ticks += self._follow(*blocker.take_path(), findings)
            elif outcome == Outcome.INVARIANT:
                findings.proof = Proof([*findings.lemmas, *blocker.frames.clauses_from(blocker.fixpoint)])
            yield TICKS_A_TURN + ticks

    def _follow(self, first: set[int], needs: list[list[int]], findings: Findings) -> int:
        """Offer the path, or reveal the first latches that let it down. Gives the ticks.

        `first` has the true latches of the first state, and `needs` each state's inputs and hidden latches.
        """
        system, ticks = self._system, 0
        path = [{x for x in literals if x > 0 and x not in system.latches} for literals in needs]
        held = {latch for latch in system.latches if system.resets.get(latch, latch in first)}
        for literals, chosen in zip(needs, path, strict=True) if self._hidden else ():
            state = held | chosen
            if wrong := [abs(literal) for literal in literals if (abs(literal) in state) != (literal > 0)]:
                self._reveal(wrong)
                return ticks
            held = system.successor(state)
            ticks += TICKS_A_LATCH * len(system.latches) + 4 * self._stepper.wiring.variables
        findings.offer([path[0] | first, *path[1:]])
        return ticks

    def _reveal(self, latches: Iterable[int]) -> None:
        shown = set(latches)
        if len(self._hidden) - len(shown) < max(FEWEST_HIDDEN, LEAST_PART_HIDDEN * len(self._system.latches)):
            shown = self._hidden
        self._stepper.reveal(shown)
        self._hidden = self._hidden - shown
