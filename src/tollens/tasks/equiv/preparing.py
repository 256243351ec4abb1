"""Puts two things that are not both circuits on one footing: models that show the same names."""

from collections.abc import Sequence
from itertools import islice

from tollens.base.deep import recursive
from tollens.base.errors import Notice, TollensError
from tollens.formats.circuits.as_model import model_of
from tollens.formats.circuits.netlist import Netlist
from tollens.solving.problem import Parameters, Problem
from tollens.syntax import tree
from tollens.syntax.names import declared_names, unlooped, wishes_in
from tollens.tasks.equiv.side import Side


@recursive
def sides_of(
    first: Problem | Netlist, second: Problem | Netlist, titles: Sequence[str], by_position: bool
) -> tuple[Side, Side]:
    if isinstance(second, Netlist):
        assert isinstance(first, Problem)
        return _model_and_circuit(first, second, titles, by_position)
    if isinstance(first, Netlist):
        return _model_and_circuit(second, first, titles[::-1], by_position)[::-1]
    if not by_position:
        first, second = _widened(first, _shown_booleans(second)), _widened(second, _shown_booleans(first))
    return Side(first, titles[0]), Side(second, titles[1])


def notices_about(problem: Problem) -> list[Notice]:
    notices = problem.notices
    for kind, what in (tree.Objective, "the objective is"), (tree.Claim, "claims are"):
        spans = [each.span for each in unlooped(problem.program.statements) if isinstance(each, kind)]
        notices += [Notice(f"only the constraints are compared; {what} left out", span) for span in spans[:1]]
    for wish in islice(wishes_in(problem.program.statements), 1):
        notices.append(Notice("only the constraints are compared; wishes are left out", wish.span))
    return notices


def _model_and_circuit(
    problem: Problem, netlist: Netlist, titles: Sequence[str], by_position: bool
) -> tuple[Side, Side]:
    """A model that shows the outputs says what they are. One that does not says when the only one is true."""
    if not by_position:
        problem = _widened(problem, [tree.Name(pin.span, pin.name) for pin in netlist.inputs])
    model = Side(problem, titles[0], split_words=True)
    if by_position:
        shows_outputs = len(model.shown) > len(netlist.inputs)
    else:
        outputs = {pin.name for pin in netlist.outputs} - {pin.name for pin in netlist.inputs}
        shows_outputs = any(cell.name in outputs for cell in model.shown)
    if not shows_outputs and (len(netlist.outputs) != 1 or netlist.bad):
        has = "bad states" if netlist.bad else f"{len(netlist.outputs)} outputs"
        hint = "a formula stands for a circuit with one output; for more, show each by its name"
        raise TollensError(f"{titles[1]} has {has}, and {titles[0]} shows none of them", hint=hint)
    program = model_of(netlist, require_outputs=not shows_outputs, show_outputs=shows_outputs)
    return model, Side(Problem(program, Parameters({}, {}), problem.encodings, problem.limits), titles[1])


def _shown_booleans(problem: Problem) -> list[tree.Name]:
    statements = problem.program.statements
    shown = {name.name for each in statements if isinstance(each, tree.Show) for name in each.names}
    return [
        name
        for each in statements
        if isinstance(each, tree.Var) and isinstance(each.domain, tree.BoolDomain)
        for name, axes in each.names
        if not axes and (not shown or name.name in shown)
    ]


def _widened(problem: Problem, names: Sequence[tree.Name]) -> Problem:
    """A bare formula leaves free the Booleans that it does not mention."""
    statements = problem.program.statements
    if any(isinstance(s, tree.Show) or (isinstance(s, tree.Var) and not s.implicit) for s in statements):
        return problem
    known = set(declared_names(statements))
    missing = [
        tree.Var(name.span, "var", (tree.Declared(name, ()),), tree.BoolDomain(name.span), implicit=True)
        for name in {name.name: name for name in names}.values()
        if name.name not in known
    ]
    if not missing:
        return problem
    program = tree.Program((*statements, *missing), problem.program.notices)
    return Problem(program, problem.parameters, problem.encodings, problem.limits)
