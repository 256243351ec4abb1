"""Two models: whether each solution of either one shows the same values as some solution of the other."""

from functools import partial

from tollens.circuit.gates import FALSE, Circuit
from tollens.compile.declarations import inputs_of
from tollens.solving.results import Solution
from tollens.solving.search import Search
from tollens.tasks.equiv.cells import ComparedCell
from tollens.tasks.equiv.copying import Copy
from tollens.tasks.equiv.hidden import Inclusion, find_unmatched
from tollens.tasks.equiv.pairing import Pairs, paired
from tollens.tasks.equiv.result import Comparison
from tollens.tasks.equiv.shortcuts import Shortcut
from tollens.tasks.equiv.side import Side


def compare_models(search: Search, result: Comparison, first: Side, second: Side, by_position: bool) -> None:
    pairs = paired(first, second, by_position)
    for which, ours, theirs in ("first", first, second), ("second", second, first):
        solution = _solution_of_one(search, ours, theirs, pairs, which)
        if solution is not None:
            result.status, result.counterexample, result.solution_of = "refuted", solution, which
            return
        pairs = [(b, a) for a, b in pairs]
    result.status = "proved"


def _solution_of_one(search: Search, ours: Side, theirs: Side, pairs: Pairs, which: str) -> Solution | None:
    inclusion = search.deeply(partial(_inclusion, ours, theirs, pairs))

    def shortcuts() -> list[Shortcut]:
        from tollens.tasks.equiv.joint import JointModel, can_be_joined

        return [JointModel(search, ours, theirs, pairs)] if can_be_joined(ours, theirs, pairs) else []

    statement = f"each solution of {ours.title} is one of {theirs.title}"
    values = find_unmatched(search, inclusion, which, statement, shortcuts)
    if values is None:
        return None
    solution = ours.solution(dict(zip(ours.inputs, [values[node] for node in inclusion.inputs], strict=True)))
    theirs.confirm_excluded(search, {b: a.read(solution) for a, b in pairs})
    return solution


def _inclusion(ours: Side, theirs: Side, pairs: Pairs) -> Inclusion:
    """Both models in one circuit, with their shown variables wired to our values."""
    circuit = Circuit()
    inputs = circuit.inputs(len(ours.inputs))
    our = Copy(ours.circuit, circuit, dict(zip(ours.inputs, inputs, strict=True)))
    accepted = our.of(ours.holds)
    wiring: dict[int, int] = {}
    conditions: list[int] = []
    for a, b in pairs:
        if b in theirs.unknowns:
            literals, possible = a.spelled_as(theirs.unknowns[b])
            wiring.update(zip(inputs_of(theirs.unknowns[b]), map(our.of, literals), strict=True))
            conditions += our.of(possible), our.of(a.is_defined)

    guesses = {}  # a hidden variable is likely to have the value of our variable of the same name
    namesakes = {(cell.name, cell.is_symbol): cell for cell in ours.unknowns}
    for cell in theirs.hidden:
        nodes, namesake = inputs_of(theirs.unknowns[cell]), namesakes.get((cell.name, cell.is_symbol))
        literals = namesake.spelled_as(theirs.unknowns[cell])[0] if namesake else [FALSE] * len(nodes)
        for node, literal in zip(nodes, literals, strict=True):
            wiring[node] = circuit.input()
            guesses[wiring[node]] = our.of(literal)

    their = Copy(theirs.circuit, circuit, wiring)
    conditions += [_same(a, our, b, their) for a, b in pairs if b not in theirs.unknowns]
    matched = circuit.all_of([their.of(theirs.holds), *conditions])
    return Inclusion(circuit, inputs, accepted, guesses, matched)


def _same(a: ComparedCell, our: Copy, b: ComparedCell, their: Copy) -> int:
    """Whether two cells have one value, or are both undefined."""
    if a.is_symbol:
        ours, theirs = ([cell.takes(symbol) for symbol in a.symbols] for cell in (a, b))
    else:
        spread = max(a.integer.high, b.integer.high) - min(a.integer.low, b.integer.low)
        ours, theirs = (list(cell.bits(spread.bit_length())) for cell in (a, b))
    circuit, defined = our.target, our.of(a.is_defined)
    equal = circuit.all_of([-circuit.xor(our.of(x), their.of(y)) for x, y in zip(ours, theirs, strict=True)])
    return circuit.both(-circuit.xor(defined, their.of(b.is_defined)), circuit.either(-defined, equal))
