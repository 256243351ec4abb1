"""Another solver's answer to a CNF: checked against the clauses, and put back into the model's words."""

import json
import re
from collections.abc import Sequence
from typing import NamedTuple

from tollens.base.errors import Notice, TollensError
from tollens.base.files import Input
from tollens.base.limits import Limits
from tollens.base.text import SAMPLE_BYTES, first_statement, read_text
from tollens.check.model import check_model
from tollens.check.verdict import Verdict
from tollens.cnf.formula import Cnf
from tollens.cnf.names import Assignment, Named, NameMap, Scalar, Value, nest, read_values
from tollens.formats.logic.answer import (
    STATUS_LINE,
    UNASSIGNED,
    VALUE_LINE,
    Answer,
    Mismatch,
    Model,
    read_answer,
)
from tollens.solving.results import BrokenWish

WISHES = "broken wishes"  # their entry in the name map; no variable can have this name


class Decoded(NamedTuple):
    status: str  # "sat", which is checked; or "unsat" or "unknown", on the solver's word
    solution: dict[str, Value] | None
    notices: list[Notice]
    broken: list[BrokenWish] | None = None


def decode(cnf: Cnf, output: str | Input, limits: Limits = Limits()) -> Decoded:
    """The named values of a solver's output. Raises `Mismatch` if it is no solution."""
    if cnf.names is None:
        hint = "'tollens compile' writes one; 'tollens check' checks a model without it"
        raise TollensError("the CNF has no name map", hint=hint)
    status, model, notices = _checked_answer(cnf, output, limits)
    if status != "sat":
        return Decoded(status, None, notices)
    # Every clause already has a true literal, so what the solver left out may have any value.
    assignment = model.values.replace(bytes([UNASSIGNED]), b"\0").ljust(cnf.variables + 1, b"\0")
    for literal in model.far:
        assignment[abs(literal)] = literal > 0
    solution, broken = named_values(cnf.names, assignment)
    return Decoded(status, solution, notices, broken)


def named_values(names: NameMap, assignment: Assignment) -> tuple[dict[str, Value], list[BrokenWish] | None]:
    """The solution, and the wishes that it breaks if the map has any."""
    try:
        flat = read_values(names, assignment)
    except ValueError:
        raise TollensError("the clauses do not fit the name map", hint="compile the model again") from None
    solution = {named.name: nest(named, flat[named.name]) for named in names if named.name != WISHES}
    wishes = next((named for named in names if named.name == WISHES), None)
    return solution, wishes and _broken(wishes, flat[WISHES])


def _broken(wishes: Named, flags: Sequence[Scalar]) -> list[BrokenWish]:
    broken = []
    for key, flag in zip(wishes.axes[0] if len(wishes.axes) == 1 else [""], flags, strict=False):
        try:
            fields = json.loads(str(key))
        except (ValueError, RecursionError):
            fields = None
        match fields:
            case [int(), str() | None, str(), int(), str(), dict(), str(), int()]:
                broken += [BrokenWish(*fields[1:])] * bool(flag)
            case _:
                raise TollensError(
                    "the name map is damaged: a wish is malformed", hint="compile the model again"
                )
    return broken


def check_evidence(cnf: Cnf, path: str, limits: Limits = Limits(), lrat: bool | None = None) -> Verdict:
    """Check a file that is either a proof or a solver's model. `lrat` says that it is a proof, and which."""
    from tollens.check.proof import check_proof, is_binary

    with Input(path, limits) as file:
        if lrat is not None or is_binary(file) or not _is_answer(file, cnf.variables - len(cnf.helpers)):
            return check_proof(cnf, file, limits, lrat=lrat)
        try:
            status = _checked_answer(cnf, file, limits).status
        except Mismatch as mismatch:
            return Verdict(False, mismatch.message, "model", line=mismatch.line)
    reason = {
        "sat": "",
        "unsat": "a claim of 'unsatisfiable' needs a proof",
        "unknown": "the solver gave no answer",
    }
    return Verdict(status == "sat", reason[status], "model")


def _is_answer(file: Input, variables: int) -> bool:
    line = first_statement(file).decode("latin-1")
    if not re.match(r"-?\d|d\s|$", line):
        if re.match(r"p\s+cnf", line):
            raise TollensError(
                f"{file.name} is a CNF", hint="give the CNF first, and then a proof or a model"
            )
        return True
    # Some solvers write the bare literals. One line with all the variables is of no use as a proof.
    words = line.split()
    rest = file.peek(len(line) + SAMPLE_BYTES).decode("latin-1")
    alone = (
        rest.split() == words and len({word.lstrip("-") for word in words}) == len(words) == variables + 1 > 2
    )
    return alone or bool(VALUE_LINE.search(rest) and STATUS_LINE.search(rest))


def _checked_answer(cnf: Cnf, output: str | Input, limits: Limits) -> Answer:
    answer = read_answer(read_text(output, limits), cnf.variables - len(cnf.helpers))
    if answer.status == "sat":
        _fill_in_helpers(cnf, answer.model)
    if answer.status == "sat" and (false := check_model(cnf, *answer.model)):
        number, clause = false
        spelt = " ".join([*map(str, clause[:12]), "0" if len(clause) <= 12 else "… 0"])
        is_open = any(answer.model.value(abs(literal)) == UNASSIGNED for literal in clause)
        state = "has no true literal among the values given" if is_open else "is false"
        raise Mismatch(f"clause {number}, '{spelt}', {state}")
    return answer


def _fill_in_helpers(cnf: Cnf, model: Model) -> None:
    """No solver knows of the variables by which long XOR clauses were cut."""
    for helper, operands in enumerate(cnf.helpers, cnf.variables - len(cnf.helpers) + 1):
        values = [model.value(operand) for operand in operands]
        if UNASSIGNED in values:
            continue
        if helper < len(model.values):
            model.values[helper] = sum(values) % 2
        else:
            model.far.add(helper if sum(values) % 2 else -helper)
