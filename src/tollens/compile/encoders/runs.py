"""The rule of a nonogram line, as an automaton unrolled over the cells."""

from collections.abc import Sequence

from tollens.circuit.gates import FALSE, TRUE, Circuit


def runs(circuit: Circuit, cells: Sequence[int], lengths: Sequence[int]) -> int:
    """Whether the runs of true cells have these positive lengths. Unit propagation on it is complete."""
    slack = len(cells) - (sum(lengths) + len(lengths) - 1)
    if slack < 0 or not lengths:
        return FALSE if lengths else -circuit.any_of(cells)
    # One state for each cell of a run, and one that may repeat for each gap, the two ends included.
    filled = [False]
    for length in lengths:
        filled += [True] * length + [False]

    layers = [{0: TRUE}]
    for read, cell in enumerate(cells, 1):
        before, layer = layers[-1], {}
        for state in range(max(0, read - slack), min(read + 1, len(filled))):
            stays = FALSE if filled[state] else before.get(state, FALSE)
            arrives = circuit.either(before.get(state - 1, FALSE), stays)
            layer[state] = circuit.pin(circuit.both(cell if filled[state] else -cell, arrives))
        layers.append(layer)
    accepted = circuit.any_of(layers[-1].values())

    def clauses(holds: bool) -> list[int]:
        if not holds:
            return [-accepted, 0]
        # The gates propagate forwards only. These clauses add backwards, and tie each cell to a state.
        result = [accepted, 0]
        for cell, before, after in zip(cells, layers, layers[1:], strict=False):
            for state, reached in before.items():
                result += (
                    -reached,
                    after.get(state + 1, FALSE),
                    FALSE if filled[state] else after.get(state, FALSE),
                    0,
                )
            result += -cell, *(reached for state, reached in after.items() if filled[state]), 0
            result += cell, *(reached for state, reached in after.items() if not filled[state]), 0
        return result

    return circuit.clausal(clauses)
