"""Sweeping against truth tables, which are worked out here on Python's integers."""

import random
import shutil
import subprocess
from functools import reduce
from operator import and_, or_, xor
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tollens
from tollens.base.errors import InternalError, Source
from tollens.circuit.gates import Circuit
from tollens.circuit.merges import Merges
from tollens.formats.circuits.bench import parse_bench
from tollens.solving.search import Search, Settings
from tollens.tasks.equiv import sweep
from tollens.tasks.equiv.certificate import certify_sweep
from tollens.tasks.equiv.compare import compare

CIRCUITS = Path(__file__).parents[4] / "shared/data/circuits"
needs_data = pytest.mark.skipif(not CIRCUITS.exists(), reason="needs the shared data")
OPERATORS = {"AND": and_, "NAND": and_, "OR": or_, "NOR": or_, "XOR": xor, "XNOR": xor}
INPUTS = 14  # more than a window takes
ROWS = 2**INPUTS
ALL = 2**ROWS - 1
COLUMNS = {f"x{i}": ALL // (2**2**i + 1) << 2**i for i in range(INPUTS)}


def tables(gates):
    values = dict(COLUMNS)
    for name, kind, operands in gates:
        value = reduce(OPERATORS[kind], [values[operand] for operand in operands])
        values[name] = value ^ ALL if "N" in kind[:2] and kind != "AND" else value
    return values


def random_gates(generator):
    names, gates = list(COLUMNS), []
    for number in range(generator.randint(3, 40)):
        operands = generator.choices(names[-generator.choice([6, 50]) :], k=generator.choice([1, 2, 2, 3, 9]))
        gates.append((f"g{number}", generator.choice(list(OPERATORS)), operands))
        names.append(f"g{number}")
    return gates


def restructured(gates, generator):
    """The same functions: wide gates become shuffled chains, and a chain's xor is spelled with and and or."""
    result = []
    for name, kind, operands in gates:
        plain = {and_: "AND", or_: "OR", xor: "XOR"}[OPERATORS[kind]]
        so_far, *rest = generator.sample(operands, len(operands))
        for place, operand in enumerate(rest):
            link, pair = f"{name}_{place}", [so_far, operand]
            if plain == "XOR":
                result += [(link + "a", "OR", pair), (link + "b", "NAND", pair)]
                result.append((link, "AND", [link + "a", link + "b"]))
            else:
                result.append((link, plain, pair))
            so_far = link
        result.append((name, kind, [so_far]))
    return result


def netlist(gates, outputs, inputs=COLUMNS):
    lines = [f"INPUT({name})" for name in inputs] + [f"OUTPUT({name})" for name in outputs]
    lines += [f"{name} = {kind}({', '.join(operands)})" for name, kind, operands in gates]
    return parse_bench(Source("random.bench", "\n".join(lines)))


@pytest.mark.parametrize("starved", [False, True])
@given(seed=st.integers(0, 2**32))
def test_the_verdict_is_that_of_the_truth_tables(starved, seed):
    generator = random.Random(seed)
    first = random_gates(generator)
    second = restructured(first, generator)
    if generator.random() < 0.5:
        name, _, operands = second[place := generator.randrange(len(second))]
        second[place] = name, generator.choice(list(OPERATORS)), operands
    outputs = [name for name, _, _ in first[-3:]]
    with pytest.MonkeyPatch.context() as patch:
        if starved:  # so that refinement, giving up, recycling and the final search all run
            patch.setattr(sweep, "BIASES", [6])
            for name in "FIRST_CONFLICTS", "FEWEST_CONFLICTS", "CALLS_AN_ENGINE":
                patch.setattr(sweep, name, 1)
        shuffled = netlist(second, outputs[::-1], generator.sample(list(COLUMNS), INPUTS))
        result = compare(netlist(first, outputs), shuffled, Settings(seed=seed, certify=True))
    ours, theirs = tables(first), tables(second)
    assert bool(result) == all(ours[name] == theirs[name] for name in outputs) == bool(result.certified)
    if not result:
        row = sum(result[f"x{i}"] << i for i in range(INPUTS))
        seen = [(name, ours[name] >> row & 1, theirs[name] >> row & 1) for name in outputs]
        assert result.outputs == [(name, a, b) for name, a, b in seen if a != b]


def test_a_difference_on_one_input_of_very_many_is_found():
    terms = [f"{'!' * (i % 2)}x{i}" for i in range(80)]
    result = tollens.equiv(" & ".join(terms), "false")
    assert result.counterexample == {f"x{i}": i % 2 == 0 for i in range(80)}


@pytest.mark.parametrize("merged", [True, False])
def test_a_false_merge_or_conclusion_is_not_certified(merged):
    circuit = Circuit()
    a, b = circuit.inputs(2)
    both, either = circuit.both(a, b), circuit.either(a, b)
    merges = Merges(circuit)
    if merged:
        merges.merge(-either, -both)
    with pytest.raises(InternalError):
        certify_sweep(Search(Settings()), merges, circuit.xor(both, either), "name", "statement")


def test_the_checker_has_the_last_word(monkeypatch):
    monkeypatch.setattr("tollens.tasks.equiv.certificate._Writer._refutation", lambda *_: b"")
    with pytest.raises(InternalError, match="the checker rejects"):
        tollens.equiv(
            *["var x, y: bits(4); " + text for text in ("x * y = 6", "y * x + x = x + 6")], certify=True
        )


@needs_data
def test_c499_is_c1355():
    first, second = (tollens.load(CIRCUITS / f"iscas85/{name}.bench") for name in ("c499", "c1355"))
    assert tollens.equiv(first, second, by_position=True, certify=True).certified


@needs_data
@pytest.mark.skipif(not shutil.which("berkeley-abc"), reason="needs ABC")
@pytest.mark.parametrize("name", ["iscas85/c6288.bench", "iscas85/c7552.bench", "epfl/priority.aig"])
def test_a_circuit_is_its_optimised_copy(name, tmp_path):
    script = f"read {CIRCUITS / name}; strash; dc2; write_aiger -s {tmp_path / 'copy.aig'}"
    subprocess.run(["berkeley-abc", "-q", script], check=True)
    assert tollens.equiv(tollens.load(CIRCUITS / name), tollens.load(tmp_path / "copy.aig"))
