"""A comparison from start to finish. Two circuits need none of the compiler, so it is imported late."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from tollens.base.errors import TollensError
from tollens.base.text import read_text
from tollens.formats.circuits.netlist import Netlist
from tollens.formats.circuits.yosys import with_map
from tollens.solving.search import Search, Settings
from tollens.tasks.equiv.circuits import Pairing, compare_circuits, refuse_latches
from tollens.tasks.equiv.result import Comparison
from tollens.tasks.loading import Request, as_program, problem_of, read

if TYPE_CHECKING:
    from tollens.solving.problem import Problem

ORDINALS = ("the first", "the second")


class Tracing(NamedTuple):
    depth: int | None = None
    columns: Sequence[str] = ()
    clocks: Sequence[str] = ()


def compare(
    first: Problem | Netlist,
    second: Problem | Netlist,
    settings: Settings,
    by_position: bool = False,
    titles: Sequence[str] = ORDINALS,
    tracing: Tracing | None = None,
) -> Comparison:
    circuits = [side for side in (first, second) if isinstance(side, Netlist)]
    if len(circuits) == 1:
        refuse_latches(circuits[0])
    is_sequential = any(circuit.latches for circuit in circuits)
    tracing = tracing or Tracing()
    if tracing != Tracing() and not is_sequential:
        raise TollensError("a depth, columns and clocks are for circuits with latches, and there are none")
    search = Search(settings)
    result = search.result = Comparison()
    with search.running():
        if is_sequential:
            from tollens.tasks.equiv.sequential import compare_sequential

            compare_sequential(search, result, Pairing(circuits[0], circuits[1], by_position), *tracing)
        elif len(circuits) == 2:
            compare_circuits(search, result, Pairing(circuits[0], circuits[1], by_position))
        else:
            from tollens.tasks.equiv.models import compare_models
            from tollens.tasks.equiv.preparing import notices_about, sides_of

            sides = search.deeply(lambda: sides_of(first, second, titles, by_position))
            for side_read, original in zip(sides, (first, second), strict=True):
                if not isinstance(original, Netlist):
                    result.warnings += notices_about(side_read.problem)
            compare_models(search, result, *sides, by_position)
    return result


def subject_of(problem: Problem) -> Problem | Netlist:
    """The circuit that a model was read from, unless statements have been added since."""
    from tollens.formats.circuits.as_model import CircuitProgram

    return problem.program.netlist if isinstance(problem.program, CircuitProgram) else problem


def load_pair(requests: Sequence[Request], maps: Sequence[str] = ()) -> list[Problem | Netlist]:
    """Both requests have the same data. A parameter goes to whichever models declare it."""
    contents = [read(request) for request in requests]
    if maps:
        circuits = {at: content for at, content in enumerate(contents) if isinstance(content, Netlist)}
        if len(maps) != len(circuits):
            raise TollensError(f"give --map once for each circuit, in their order: that is {len(circuits)}")
        for (at, circuit), path in zip(circuits.items(), maps, strict=True):
            contents[at] = with_map(circuit, read_text(path, requests[at].limits))
    netlists: list[Problem | Netlist] = [content for content in contents if isinstance(content, Netlist)]
    if len(netlists) == len(contents) and not (requests[0].data or requests[0].definitions):
        return netlists
    from tollens.solving.problem import Parameters, Problem
    from tollens.syntax import tree

    programs = [
        tree.Program(()) if isinstance(content, Netlist) else as_program(content, request)
        for content, request in zip(contents, requests, strict=True)
    ]
    declared = [[s for s in program.statements if isinstance(s, tree.Param)] for program in programs]
    joint = problem_of(tree.Program((*declared[0], *declared[1])), requests[0])
    sides: list[Problem | Netlist] = []
    notices = joint.notices  # about the data: the first model reports them
    for content, program, own in zip(contents, programs, declared, strict=True):
        if isinstance(content, Netlist):
            sides.append(content)
            continue
        names = {statement.name.name for statement in own}
        values = {name: value for name, value in joint.parameters.values.items() if name in names}
        parameters, notices = Parameters(values, joint.parameters.spans, notices), []
        sides.append(Problem(program, parameters, joint.encodings, joint.limits))
    return sides
