"""The shared puzzle models as CPMpy users write them: in_cpmpy.py MODEL DATA ortools|pysat."""

import json
import sys
from itertools import combinations

import cpmpy as cp


def sudoku(given, box=3):
    n = box * box
    cell = cp.intvar(1, n, shape=(n, n))
    boxes = [cell[a : a + box, b : b + box] for a in range(0, n, box) for b in range(0, n, box)]
    clues = [cell[r, c] == clue for r, row in enumerate(given) for c, clue in enumerate(row) if clue]
    return cp.Model([cp.AllDifferent(group) for group in (*cell, *cell.T, *boxes)], clues)


def colouring(nodes, edges, most=30):
    colour = cp.intvar(1, most, shape=nodes)
    return cp.Model([colour[u - 1] != colour[v - 1] for u, v in edges], minimize=cp.max(colour))


def jobshop(machine, time):
    start = cp.intvar(0, sum(map(sum, time)), shape=(len(time), len(time[0])))
    tasks = [(j, s) for j, job in enumerate(time) for s in range(len(job))]
    finish = {(j, s): start[j, s] + time[j][s] for j, s in tasks}
    model = cp.Model([finish[j, s - 1] <= start[j, s] for j, s in tasks if s])
    for (j, s), (k, t) in combinations(tasks, 2):
        if j != k and machine[j][s] == machine[k][t]:
            model += (finish[j, s] <= start[k, t]) | (finish[k, t] <= start[j, s])
    model.minimize(cp.max([finish[j, len(job) - 1] for j, job in enumerate(time)]))
    return model


def nonogram(rows, columns):
    filled = cp.boolvar(shape=(len(rows), len(columns)))
    model = cp.Model()
    for line, runs in zip((*filled, *filled.T), rows + columns, strict=True):
        starts = [cp.intvar(0, len(line) - run) for run in runs]
        model += [a + run < b for a, b, run in zip(starts, starts[1:], runs, strict=False)]
        for p, cell in enumerate(line):
            model += cell == cp.any([(a <= p) & (a > p - run) for a, run in zip(starts, runs, strict=True)])
    return model


def solve(model, backend):
    if backend == "ortools":
        assert model.solve(solver="ortools", num_workers=1)
        return model.objective_value()
    # The PySAT back end takes no objective, so each solution is followed by a call for a better one.
    objective, best = model.objective_, None
    solver = cp.SolverLookup.get("pysat", cp.Model(model.constraints))
    if objective is not None:
        solver += objective <= objective.get_bounds()[1]  # so that all its variables get values
    while solver.solve() and objective is not None:
        best = int(objective.value())
        solver += objective < best
    return best


if __name__ == "__main__":
    name, path, backend = sys.argv[1:]
    with open(path) as file:
        print(json.dumps({"objective": solve(globals()[name](**json.load(file)), backend)}))
