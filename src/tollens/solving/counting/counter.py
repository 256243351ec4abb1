# cython: infer_types=True, boundscheck=False, wraparound=False, cdivision=True
"""Exact counting by search with component caching and clause learning (Sang et al. 2004, Thurley 2006).

The count of a component is the sum over the two values of one of its variables. Under each value it falls
into parts, whose counts multiply and are cached. A frame holds one component, and is one level of the trail.

Hidden variables are decided only in a component that has no shown one, and there one solution is enough.

A learnt clause follows from the whole formula, so it can cut solutions from one part if another has none.
What was cached in such a branch is therefore taken back.
"""

from collections.abc import Callable, Sequence
from math import comb
from typing import Any

import cython
from cython.cimports.tollens.solving.counting.cache import Cache, Key
from cython.cimports.tollens.solving.counting.counter import Frame
from cython.cimports.tollens.solving.counting.learning import Learner
from cython.cimports.tollens.solving.counting.propagation import NONE, Propagator, coded, i64, zeroed
from cython.cimports.tollens.solving.counting.splitting import Component, Splitter

TICKS_BETWEEN_CALLS = cython.declare(i64, 500_000)  # a few milliseconds
ACTIVITY_WEIGHT = cython.declare(cython.double, 10)  # against one occurrence
CONFLICTS_TO_HALVE = cython.declare(cython.int, 128)


@cython.final
@cython.cclass
class Counter:
    """Without `priorities`, variables are decided in the order of their numbers.

    With them, by priority, occurrences and part in recent conflicts together (Korhonen and Järvisalo 2021).
    `pace` is called every few milliseconds, and may raise to end a count.
    """

    p: Propagator
    learner: Learner
    splitter: Splitter
    cache = cython.declare(Cache, visibility="readonly")
    decisions = cython.declare(i64, visibility="readonly")
    frames: cython.pointer[Frame]
    depth: cython.int  # the number of frames, and the level of the trail
    totals: list[Any]  # by frame: of its finished branch
    products: list[Any]  # by frame: of the finished parts of the branch in hand
    weights: list[Any]  # by literal
    priorities: cython.p_double
    pace: Any
    next_call: i64

    def __init__(
        self, formula: Any, priorities: Sequence[float] | None, cache_bytes: int, pace: Callable[[], None]
    ) -> None:
        p = self.p = Propagator(formula)
        self.weights = [1, 1]
        kinds, by_weights = [], {None: 0, (1, 1): 1}
        for variable in range(1, p.size + 1):
            pair = formula.weights.get(variable, 1), formula.weights.get(-variable, 1)
            self.weights += pair
            kinds.append(by_weights.setdefault(pair if variable in formula.shown else None, len(by_weights)))
        self.learner, self.splitter, self.cache = Learner(p), Splitter(p, kinds), Cache(cache_bytes)
        self.frames = cython.cast(
            cython.pointer[Frame], zeroed(p.memory, (p.size + 1) * cython.sizeof(Frame))
        )
        self.totals, self.products = [0] * (p.size + 1), [0] * (p.size + 1)
        if priorities is not None:
            self.priorities = cython.cast(cython.p_double, zeroed(p.memory, 8 * (p.size + 1)))
            for variable in range(1, p.size + 1):
                self.priorities[variable] = priorities[variable - 1]
        self.pace = pace

    def count(self, assumptions: Sequence[int] = ()) -> Any:
        """The weight of the solutions in which these literals hold."""
        self.begin(assumptions)
        splitter, cache = self.splitter, self.cache
        while True:
            if self.p.ticks >= self.next_call:
                self.next_call = self.p.ticks + TICKS_BETWEEN_CALLS
                self.pace()
            top = self.depth - 1
            frame = self.frames + top
            if frame.next_part == splitter.size or not self.products[top]:
                if not top:
                    return self.close_branch()
                self.turn()
            elif (entry := cache.find(splitter.components[frame.next_part].key)) >= 0:
                self.products[top] *= cache.counts[entry]
                frame.next_part += 1
            elif (ways := self.choices(splitter.components + frame.next_part)) is not None:
                self.products[top] *= ways
                frame.next_part += 1
            else:
                frame.is_unconfirmed |= frame.next_part + 1 < splitter.size
                self.enter(splitter.components[frame.next_part])

    def next_variable(self, assumptions: Sequence[int]) -> cython.int:
        """One to branch on under these literals, which must have a solution; 0 if no constraint is open.

        It is the one that the count took, so the counts of its branches are likely to be cached.
        """
        self.begin(assumptions)
        if not self.splitter.size:
            return 0
        part = self.splitter.components
        entry = self.cache.find(part.key)
        rank = self.cache.entries[entry].pivot if entry >= 0 else self.choose(part)
        return self.splitter.variables[part.first_variable + rank]

    def values(self) -> list[int]:
        """After `next_variable`, for each variable from 1 on: 1, -1 or 0 for none."""
        return [self.p.values[2 * variable] for variable in range(1, self.p.size + 1)]

    def so_far(self) -> Any:
        """How many solutions the count in progress has met, if the parts still to come have any."""
        found = 0
        for at in range(self.depth - 1, -1, -1):
            found = self.totals[at] + self.products[at] * found
        return found

    @property
    def conflicts(self) -> Any:
        return self.learner.conflicts

    @cython.cfunc
    def begin(self, assumptions: Any) -> cython.int:
        p = self.p
        while self.depth:  # of a count that was stopped
            self.abandon()
        whole = Component(0, p.size, 0, self.splitter.constraints.size, Key(0, 0))
        self.push_frame(whole)
        self.open_level()
        consistent = not p.refuted and self.learner.assert_units()
        for literal in assumptions:
            consistent = consistent and p.imply(coded(literal), NONE)
        if consistent:
            self.settle()
        return 0

    @cython.cfunc
    def push_frame(self, component: Component) -> cython.int:
        frame = self.frames + self.depth
        frame.component, frame.is_second, frame.first_part = component, False, self.splitter.size
        self.totals[self.depth] = 0
        self.depth += 1
        return 0

    @cython.cfunc
    def open_level(self) -> cython.int:
        frame = self.frames + self.depth - 1
        frame.next_part, frame.has_work, frame.is_unconfirmed = frame.first_part, False, False
        frame.opened, frame.learnt_uses = self.cache.clock, self.p.learnt_uses
        self.products[self.depth - 1] = 0
        return self.p.descend()

    @cython.cfunc
    def choices(self, component: cython.pointer[Component]) -> Any:
        """The count of a component that only bounds how many of its literals hold; else None."""
        splitter = self.splitter
        constraint = splitter.constraints.data[component.first_constraint]
        if component.constraints > 1 or constraint >= 0:
            return None
        row, size = self.p.rows + ~constraint, component.variables
        weight = self.p.terms[row.start].weight
        if row.modulus or not self.p.values[row.holds] or weight != self.p.terms[row.end - 1].weight:
            return None
        for variable in splitter.variables[component.first_variable : component.first_variable + size]:
            if splitter.members[variable].kind != 1:
                return None
        fewest = (max(row.low, row.least) - row.least + weight - 1) // weight
        ways = _subsets(size, fewest, (min(row.high, row.most) - row.least) // weight)
        ways = ways if self.p.values[row.holds] > 0 else _subsets(size, 0, size) - ways
        self.cache.store(component.key, ways, 0)
        return ways

    @cython.cfunc
    def enter(self, component: Component) -> cython.int:
        frame = self.frames + self.depth
        self.push_frame(component)
        self.decisions += 1
        frame.pivot = self.choose(cython.address(component))
        variable = self.splitter.variables[component.first_variable + frame.pivot]
        frame.literal = 2 * variable + (not self.p.variables[variable].phase)
        return self.open_branch()

    @cython.cfunc
    @cython.exceptval(check=False)
    def choose(self, component: cython.pointer[Component]) -> cython.int:
        """The rank of the variable to branch on: a shown one, if there is any."""
        variables, members = self.splitter.variables + component.first_variable, self.splitter.members
        best: cython.int = 0
        best_score: cython.double = -1
        is_shown: cython.bint = False
        for rank in range(component.variables):
            variable = variables[rank]
            if members[variable].kind and not is_shown:
                if not self.priorities:
                    return rank
                is_shown, best_score = True, -1
            if members[variable].kind or not is_shown:
                score = members[variable].occurrences + ACTIVITY_WEIGHT * self.p.variables[variable].activity
                if self.priorities:
                    score += self.priorities[variable]
                if score > best_score:
                    best, best_score = rank, score
        return best

    @cython.cfunc
    def open_branch(self) -> cython.int:
        self.open_level()
        frame = self.frames + self.depth - 1
        self.p.assign(frame.literal, NONE)
        if not frame.is_second or self.learner.assert_units():
            self.settle()
        return 0

    @cython.cfunc
    def settle(self) -> cython.int:
        """Propagate, and split the top frame's component. Its product stays 0 if there is no solution."""
        p, learner = self.p, self.learner
        while not p.propagate():
            if self.depth == 1 or not self.learn() or not self.backjump():
                return 0
            p.learnt_uses += 1
            p.assign(learner.clause.data[0], learner.reason)
        frame = self.frames + self.depth - 1
        if self.splitter.split(frame.component):
            self.products[self.depth - 1] = self.weigh(frame.component.first_variable, self.splitter.settled)
        return 0

    @cython.cfunc
    def learn(self) -> cython.bint:
        if self.learner.conflicts % CONFLICTS_TO_HALVE == 0:
            for variable in range(1, self.p.size + 1):
                self.p.variables[variable].activity /= 2
        return self.learner.learn()

    @cython.cfunc
    def backjump(self) -> cython.bint:
        """Towards the level at which the learnt clause is unit, as far as no finished count is lost.

        The branch in which that ends is then split afresh. False if no level could be left.
        """
        depth = self.depth
        frame = self.frames + depth - 1
        while self.depth > max(1, self.learner.level) and not (frame.is_second or frame.has_work):
            self.abandon()
            frame -= 1
        if self.depth == depth:
            return False
        self.splitter.size = frame.next_part = frame.first_part
        self.products[self.depth - 1] = 0
        return True

    @cython.cfunc
    def weigh(self, first: cython.int, number: cython.int) -> Any:
        """The factor of variables that have a value, or are free to take either."""
        factor: Any = 1
        doublings: cython.int = 0
        for variable in self.splitter.variables[first : first + number]:
            kind, value = self.splitter.members[variable].kind, self.p.values[2 * variable]
            if kind == 1:
                doublings += not value
            elif kind and value:
                factor *= self.weights[2 * variable + (value < 0)]
            elif kind:
                factor *= self.weights[2 * variable] + self.weights[2 * variable + 1]
        return factor << doublings if doublings else factor

    @cython.cfunc
    def close_branch(self) -> Any:
        """Undo the top frame's branch, and give its count."""
        top = self.depth - 1
        frame, count = self.frames + top, self.products[top]
        if not count and frame.is_unconfirmed and frame.learnt_uses != self.p.learnt_uses:
            self.cache.forget_since(frame.opened)
        frame.is_unconfirmed, self.products[top] = False, 0
        self.p.backtrack(top)
        self.splitter.size = frame.first_part
        return count

    @cython.cfunc
    def abandon(self) -> cython.int:
        self.products[self.depth - 1] = 0
        self.close_branch()
        self.depth -= 1
        return 0

    @cython.cfunc
    def turn(self) -> cython.int:
        """From a finished branch to the second, or with the component's count to the frame below."""
        top = self.depth - 1
        frame = self.frames + top
        total = self.totals[top] + self.close_branch()
        if not frame.is_second and (not total or self.splitter.members[frame.literal >> 1].kind):
            self.totals[top] = total
            frame.is_second, frame.literal = True, frame.literal ^ 1
            return self.open_branch()
        self.cache.store(frame.component.key, total, frame.pivot)
        self.depth, self.totals[top] = top, 0
        self.products[top - 1] *= total
        frame -= 1
        frame.next_part += 1
        frame.has_work = True
        return 0


def _subsets(size: Any, fewest: Any, most: Any) -> Any:
    if (fewest, most) == (0, size):
        return 1 << size
    total, ways = 0, comb(size, fewest)
    for taken in range(fewest, most + 1):
        total, ways = total + ways, ways * (size - taken) // (taken + 1)
    return total
