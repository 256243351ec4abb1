"""The cases of reasoning.py for CP-SAT and Z3: `reasoning_twins.py PEER CASE` prints the answer as JSON.

A twin that is a claim requires its negation, and returns `CLAIM`.
"""

import json
import sys
from functools import reduce
from itertools import combinations, count, product
from operator import xor

CLAIM = {"unsat": "proved", "sat": "refuted"}


class CpSat:
    """On one worker, with all its constraints in the linear program. It has no words."""

    def __init__(self):
        from ortools.sat.python import cp_model

        self.api, self.model = cp_model, cp_model.CpModel()
        self.require, self.distinct = self.model.add, self.model.add_all_different
        self.clause, self.minimize = self.model.add_bool_or, self.model.minimize

    def boolean(self):
        return self.model.new_bool_var("")

    def integer(self, low, high):
        return self.model.new_int_var(low, high, "")

    def words(self, number, width):
        raise NotImplementedError

    def between(self, least, flags, most):
        self.model.add_linear_constraint(sum(flags), least, most)

    def xor(self, a, b):
        self.model.add_bool_xor(a, b, ~(result := self.boolean()))
        return result

    def times(self, a, b):
        self.model.add_multiplication_equality(result := self.integer(-(10**13), 10**13), a, b)
        return result

    def solve(self):
        solver = self.api.CpSolver()
        solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
        status = {self.api.INFEASIBLE: "unsat", self.api.OPTIMAL: "sat"}[solver.solve(self.model)]
        return status, round(solver.objective_value) if self.model.has_objective() else None


class Z3:
    def __init__(self):
        import z3

        self.api, self.rules, self.names, self.cost = z3, [], count(), None
        self.require, self.xor = self.rules.append, z3.Xor

    def boolean(self):
        return self.api.Bool(next(self.names))

    def integer(self, low, high):
        number = self.api.Int(next(self.names))
        self.rules += low <= number, number <= high
        return number

    def words(self, number, width):
        return [self.api.BitVec(next(self.names), width) for _ in range(number)]

    def clause(self, flags):
        self.require(self.api.Or(flags))

    def distinct(self, numbers):
        self.require(self.api.Distinct(numbers))

    def between(self, least, flags, most):
        self.rules += self.api.AtLeast(*flags, least), self.api.AtMost(*flags, most)

    def times(self, a, b):
        return a * b

    def minimize(self, cost):
        self.cost = cost

    def solve(self):
        solver = self.api.Solver() if self.cost is None else self.api.Optimize()
        solver.add(self.rules)
        best = None if self.cost is None else solver.minimize(self.cost)
        return str(solver.check()), best and best.value().as_long()


def grid(peer, rows, columns):
    return [[peer.boolean() for _ in range(columns)] for _ in range(rows)]


def pigeons(peer):
    for row in (sits := grid(peer, 31, 30)):
        peer.clause(row)
    for hole in zip(*sits, strict=True):
        peer.between(0, hole, 1)


def pigeons_pairwise(peer):
    for row in (sits := grid(peer, 21, 20)):
        peer.clause(row)
    for hole in zip(*sits, strict=True):
        for a, b in combinations(hole, 2):
            peer.clause([~a, ~b])


def rota_one_short(peer):
    for nurse in (works := grid(peer, 10, 21)):
        peer.between(0, nurse, 2)
    for shift in zip(*works, strict=True):
        peer.between(1, shift, 1)


def mutilated_board(peer):
    covering = {cell: [] for cell in product(range(20), repeat=2)}
    for r, c in covering:
        for other in covering.keys() & {(r + 1, c), (r, c + 1)}:
            covering[other].append(domino := peer.boolean())
            covering[r, c].append(domino)
    for cell, dominoes in covering.items():
        due = int(cell not in [(0, 0), (19, 19)])
        peer.between(due, dominoes, due)


def handshakes(peer):
    met = {pair: peer.boolean() for pair in combinations(range(15), 2)}
    for guest in range(15):
        peer.between(3, [met[pair] for pair in met if guest in pair], 3)


def rows_against_columns(peer):
    rows = [[peer.integer(0, 9) for _ in range(5)] for _ in range(5)]
    for row, column in zip(rows, zip(*rows, strict=True), strict=True):
        peer.require(sum(row) == 22)
        peer.require(sum(column) == 23)


def rule_of_136(peer):
    peer.distinct(numbers := [peer.integer(1, 16) for _ in range(16)])
    peer.require(sum(numbers) != 136)
    return CLAIM


def buttons(peer):
    feeds = [
        "2456789",
        "13",
        "34569",
        "35789",
        "134679",
        "135678",
        "1345679",
        "12467",
        "145",
        "12578",
        "12568",
    ]
    presses = {fed: peer.integer(0, 300) for fed in feeds}
    for counter, goal in enumerate([84, 43, 42, 50, 73, 73, 64, 57, 34], 1):
        peer.require(sum(presses[fed] for fed in feeds if str(counter) in fed) == goal)
    peer.minimize(sum(presses.values()))
    return {"sat": "optimal"}


def parity_in_another_order(peer):
    x = [peer.boolean() for _ in range(101)]
    chains = [reduce(peer.xor, [x[i * step % 101] for i in range(1, 101)]) for step in (1, 17)]
    peer.clause([peer.xor(*chains)])
    return CLAIM


def parity_on_a_torus(peer):
    h, v = grid(peer, 12, 12), grid(peer, 12, 12)
    for r, c in product(range(12), repeat=2):
        odd = reduce(peer.xor, [h[r][c], h[r][(c + 1) % 12], v[r][c], v[(r + 1) % 12][c]])
        peer.clause([odd if r + c == 0 else ~odd])


def crc_is_linear(peer):
    def crc(state, data):
        for byte in data:
            state ^= peer.api.ZeroExt(24, byte)
            for _ in range(8):
                taps = peer.api.If(state & 1 == 1, peer.api.BitVecVal(0xEDB88320, 32), 0)
                state = peer.api.LShR(state, 1) ^ taps
        return state

    (a, b), m, n = peer.words(2, 32), peer.words(4, 8), peer.words(4, 8)
    peer.require(crc(a ^ b, map(xor, m, n)) != crc(a, m) ^ crc(b, n))
    return CLAIM


def words_distribute(peer):
    a, b, c = peer.words(3, 32)
    peer.require(a * (b + c) != a * b + a * c)
    return CLAIM


def words_associate(peer):
    a, b, c = peer.words(3, 64)
    peer.require((a * b) * c != a * (b * c))
    return CLAIM


def difference_of_squares(peer):
    a, b = (peer.integer(-(10**6), 10**6) for _ in range(2))
    peer.require(peer.times(a + b, a - b) != peer.times(a, a) - peer.times(b, b))
    return CLAIM


def quotient_and_remainder(peer):
    x, y = peer.words(2, 32)
    peer.require(y != 0)
    peer.require(peer.api.UDiv(x, y) * y + peer.api.URem(x, y) != x)
    return CLAIM


def remainder_of_a_multiple(peer):
    """The peers round in other ways, so this says what a remainder of 1 means."""
    x, y, quotient = peer.integer(-1000, 1000), peer.integer(2, 1000), peer.integer(-1001, 1001)
    peer.require(peer.times(x - 1, y) == peer.times(quotient, y) + 1)


def near_miss(peer):
    a, b, c = peer.words(3, 32)
    slip = peer.api.If(peer.api.And(a == 77, b == 91), peer.api.BitVecVal(1, 32), 0)
    peer.require(a * (b + c) != a * b + a * c + slip)
    return CLAIM


def few_inputs(peer):
    x, y = peer.words(2, 11)
    by_hand = sum(peer.api.If(peer.api.Extract(i, i, x) == 1, y << i, 0) for i in range(11))
    peer.clause([x * y != by_hand, x * y != (x & y) * (x | y) + (x & ~y) * (~x & y)])
    return CLAIM


def answer(peer, twin):
    try:
        words = twin(peer) or {}
    except NotImplementedError:
        return None
    status, objective = peer.solve()
    return {"status": words.get(status, status), "objective": objective}


if __name__ == "__main__":
    print(json.dumps(answer({"CP-SAT": CpSat, "Z3": Z3}[sys.argv[1]](), globals()[sys.argv[2]])))
