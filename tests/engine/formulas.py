"""Small random formulas with the structure that each technique looks for, and options that make it fire."""

import os
from itertools import combinations, product

from tollens.engine.options import OPTIONS

ROUNDS = int(os.environ.get("ENGINE_ROUNDS", "1"))  # multiplies the length of the random tests
SWITCHES = [name for name, option in OPTIONS.items() if option.highest == 1]
FUNCTIONS = {
    "and": (2, lambda a, b: a and b),
    "and3": (3, lambda a, b, c: a and b and c),
    "xor": (2, lambda a, b: a != b),
    "ite": (3, lambda a, b, c: b if a else c),
    "majority": (3, lambda a, b, c: a + b + c > 1),
    "copy": (1, lambda a: a),
}


def hurried_options(random):
    """Every schedule shortened, and some techniques off."""
    options = {name: random.choice([1, 2, 5]) for name in OPTIONS if name.endswith(("_interval", "_period"))}
    options |= {name: random.choice([0, 0, 3]) for name in OPTIONS if name.startswith("first_")}
    options |= {name: 0 for name in SWITCHES if random.random() < 0.15}
    return options | {
        "patience": 0,
        "lucky": int(random.random() < 0.2),
        "stable": random.choice([0, 1, 1, 2]),
        "chrono_levels": random.choice([0, 0, 2, 100]),
        "minimum_effort": random.choice([1000, 10**6]),
        "eliminate_bound": random.choice([0, 16]),
        "factor_gain": 1,
    }


def literals(random, variables, count):
    return [random.choice([-1, 1]) * random.randint(1, variables) for _ in range(count)]


def uniform(random):
    variables = random.randint(5, 70)
    sizes = random.choice([[3], [3] * 8 + [2, 4, 7], [2, 2, 3, 3, 3, 4, 5]])
    count = int(variables * random.uniform(3.4, 4.6))
    return [literals(random, variables, random.choice(sizes)) for _ in range(count)]


def gate(kind, output, inputs):
    """The prime implicates of the gate, less those that Tseitin's encoding leaves out."""
    arity, function = FUNCTIONS[kind]
    clauses = []
    for size in range(1, arity + 1):
        for places in combinations(range(arity), size):
            for values in product([False, True], repeat=size):
                rows = product([False, True], repeat=arity)
                results = {function(*row) for row in rows if tuple(row[i] for i in places) == values}
                clause = [-inputs[i] if value else inputs[i] for i, value in zip(places, values, strict=True)]
                if len(results) == 1 and (kind != "ite" or 0 in places):
                    clause.append(output if results.pop() else -output)
                    if not any(set(shorter) <= set(clause) for shorter in clauses):
                        clauses.append(clause)
    return clauses


def miter(random):
    """Two copies of a circuit, perhaps with a fault, of which some output must differ."""
    inputs, gates = random.randint(3, 12), random.randint(5, 45)
    clauses, differences = [], []

    def twin(lit):
        return lit if abs(lit) <= inputs else lit + (gates if lit > 0 else -gates)

    for output in range(inputs + 1, inputs + gates + 1):
        kind = random.choice([*FUNCTIONS, "and", "xor", "ite"])
        operands = literals(random, output - 1, FUNCTIONS[kind][0])
        clauses += gate(kind, output, operands)
        clauses += gate(kind, twin(output) * (-1 if random.random() < 0.01 else 1), [*map(twin, operands)])
        if output > inputs + gates - 4:
            differences.append(output + 2 * gates)
            clauses += gate("xor", differences[-1], [output, twin(output)])
    noise = [literals(random, inputs + gates, random.randint(1, 4)) for _ in range(random.randint(0, 4))]
    return [*clauses, differences, *noise]


def pigeons(count, holes):
    rows = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(count)]
    return rows + [[-a, -b] for column in zip(*rows, strict=True) for a, b in combinations(column, 2)]


def products(random):
    """Pigeons, and clauses that are every pairing of some literals with some remainders."""
    holes = random.randint(3, 6)
    clauses = pigeons(holes + random.randint(0, 1), holes)
    for _ in range(random.randint(0, 3)):
        remainders = [literals(random, 45, random.randint(1, 3)) for _ in range(random.randint(2, 5))]
        clauses += [[lit, *rest] for lit in literals(random, 45, random.randint(2, 4)) for rest in remainders]
    return clauses


def any_formula(random):
    clauses = random.choice([uniform, uniform, miter, miter, products])(random)
    if random.random() < 0.5:
        random.shuffle(clauses)
    return clauses


def highest_variable(clauses):
    return max((abs(lit) for clause in clauses for lit in clause), default=1)


def satisfies(model, clauses):
    return all(any(model[abs(lit)] == (lit > 0) for lit in clause) for clause in clauses)
