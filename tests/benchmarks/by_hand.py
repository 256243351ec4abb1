"""Clause generators as people write them, the peers of `compiling.py`: by_hand.py NAME SIZE [DATA]."""

import sys


class Formula:
    def __init__(self, variables):
        self.variables = variables
        self.clauses = []

    def fresh(self):
        self.variables += 1
        return self.variables

    def at_most_one(self, literals):
        if len(literals) <= 6:
            self.clauses += [[-a, -b] for at, a in enumerate(literals) for b in literals[:at]]
            return
        earlier = literals[0]
        for literal in literals[1:]:
            so_far = self.fresh()
            self.clauses += [-earlier, -literal], [-earlier, so_far], [-literal, so_far]
            earlier = so_far

    def exactly_one(self, literals):
        self.clauses.append(literals)
        self.at_most_one(literals)


def waerden(n, k=5):
    formula = Formula(n)
    for a in range(1, n + 1):
        for d in range(1, (n - a) // (k - 1) + 1):
            formula.clauses.append([a + i * d for i in range(k)])
            formula.clauses.append([-(a + i * d) for i in range(k)])
    return formula


def queens(n):
    formula = Formula(n * n)
    for i in range(n):
        formula.exactly_one([i * n + c + 1 for c in range(n)])
        formula.exactly_one([r * n + i + 1 for r in range(n)])
    for d in range(1 - n, n):
        rows = range(max(0, -d), min(n, n - d))
        formula.at_most_one([r * n + r + d + 1 for r in rows])
        formula.at_most_one([r * n + n - (r + d) for r in rows])
    return formula


def sudoku(box, data):
    n = box * box
    formula = Formula(n**3)
    lines = [[(a, b) for b in range(n)] for a in range(n)]
    boxes = [[(a // box * box + b // box, a % box * box + b % box) for a, b in line] for line in lines]
    for group in lines + [[(b, a) for a, b in line] for line in lines] + boxes:
        for value in range(1, n + 1):
            formula.exactly_one([(r * n + c) * n + value for r, c in group])
    for r, row in enumerate(data["given"]):
        for c, clue in enumerate(row):
            formula.exactly_one([(r * n + c) * n + value for value in range(1, n + 1)])
            if clue:
                formula.clauses.append([(r * n + c) * n + clue])
    return formula


def colouring(colours, data):
    formula = Formula(data["nodes"] * colours)
    for node in range(data["nodes"]):
        formula.exactly_one([node * colours + colour for colour in range(1, colours + 1)])
    for u, v in data["edges"]:
        for colour in range(1, colours + 1):
            formula.clauses.append([-((u - 1) * colours + colour), -((v - 1) * colours + colour)])
    return formula


def multiplier(width):
    """z = x * y modulo 2**width."""
    formula = Formula(3 * width + 1)
    false = 3 * width + 1
    clauses = formula.clauses
    clauses.append([-false])
    total = [false] * width
    for i in range(width):
        c = false
        for j in range(width - i):
            a, b, bit, carry = total[i + j], formula.fresh(), formula.fresh(), formula.fresh()
            x, y = i + 1, width + j + 1
            clauses += [-b, x], [-b, y], [b, -x, -y]
            for s in (1, -1):
                clauses += [s * a, s * b, -s * carry], [s * a, s * c, -s * carry], [s * b, s * c, -s * carry]
                clauses += [s * a, b, c, -s * bit], [s * a, -b, -c, -s * bit]
                clauses += [s * a, -b, c, s * bit], [s * a, b, -c, s * bit]
            total[i + j], c = bit, carry
    for z, bit in enumerate(total, 2 * width + 1):
        clauses += [z, -bit], [-z, bit]
    return formula


if __name__ == "__main__":
    arguments = [int(sys.argv[2])]
    if sys.argv[3:]:
        import json

        with open(sys.argv[3]) as file:
            arguments.append(json.load(file))
    result = globals()[sys.argv[1]](*arguments)
    sys.stdout.write(f"p cnf {result.variables} {len(result.clauses)}\n")
    sys.stdout.write("".join([" ".join(map(str, clause)) + " 0\n" for clause in result.clauses]))
