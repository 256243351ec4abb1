"""A state machine as a sequential circuit, for other model checkers.

Checkers differ in how they read AIGER's constraints and its latches with no reset, and some ignore them. So
the circuit has neither. A free first value comes from an input, and a latch remembers whether the run has
broken a rule. Only in a run that has not can a bad state or a justice property hold.
"""

from collections.abc import Iterator, Sequence

from tollens.base.deep import recursive
from tollens.base.errors import TollensError
from tollens.circuit.copying import Copier
from tollens.circuit.gates import TRUE, Circuit
from tollens.cnf.names import Binary, key_text, places
from tollens.formats.circuits.aiger_writer import Design, design_of
from tollens.formats.circuits.as_model import CircuitProgram
from tollens.formats.circuits.words import START
from tollens.solving.problem import Problem
from tollens.solving.search import Search, Settings
from tollens.tasks.choosing import Wanted, chosen
from tollens.tasks.verify.machine import Goal
from tollens.tasks.verify.models import ModelMachine, machine_of


@recursive
def as_design(problem: Problem, claims: Wanted = None) -> Design:
    if isinstance(problem.program, CircuitProgram):
        if claims:
            raise TollensError("a circuit is converted whole, so it takes no --claim")
        return design_of(problem.program.netlist)
    if not problem.is_machine:
        hint = "AIGER is for machines and circuits; for DIMACS, choose a name such as model.cnf"
        raise TollensError("this extension stands for AIGER, but the model is no state machine", hint=hint)
    machine = machine_of(problem)
    if not machine.goals:
        raise TollensError("this state machine has no claim to write", hint="add an 'invariant' or a 'reach'")
    numbers, search = chosen([goal.claim for goal in machine.goals], claims), Search(Settings())
    for number in numbers:
        for _ in machine.complete(number, search):
            pass
    return _Writer(machine).design([machine.goals[number] for number in numbers])


class _Writer:
    def __init__(self, machine: ModelMachine) -> None:
        self._machine = machine
        self._circuit = circuit = Circuit()
        self._names = _names(machine)
        self._inputs: list[tuple[str, int]] = []
        self._copier = Copier(machine.system.circuit, circuit, lambda leaf: self._input(self._name(leaf)))
        self._started = circuit.input()
        self._latches: list[tuple[str, int, int, bool | None]] = []
        self._valid: dict[int, int] = {}  # by the rule for a step: that the run has kept every rule so far

    def design(self, goals: Sequence[Goal]) -> Design:
        machine, circuit, copy = self._machine, self._circuit, self._copier.copy
        # A property's system has more latches, and repeats a dead end. The other claims never get past one.
        systems = [machine.system, *(goal.system for goal in goals if goal.system)]
        following = {latch: value for system in systems for latch, value in system.latches.items()}
        resets = {latch: value for system in systems for latch, value in system.resets.items()}
        self._copier.each(machine.system.inputs)
        own = dict(zip(following, circuit.inputs(len(following)), strict=True))
        for latch, held in own.items():
            name = self._name(latch)
            first = held if latch in resets else self._input(name and START + name)
            self._copier.bind([latch], [circuit.choice(self._started, held, first)])
        self._latches += [(self._name(x), own[x], copy(following[x]), resets.get(x, False)) for x in own]
        bad: list[tuple[str, int]] = []
        justice: list[tuple[str, list[int]]] = []
        comments = ["Written by Tollens"]
        taken = {*self._names.values()}  # ABC refuses a file in which two pins share a name
        for goal in goals:
            valid = self._valid_under((goal.system or machine.system).step)
            name = goal.claim.label or " ".join(goal.claim.text.split())
            while name in taken:
                name += f" (line {goal.claim.line})"
            taken.add(name)
            if goal.justice is None:
                comments.append(f"b{len(bad)} {_meaning(goal)}")
                bad.append((name, circuit.both(valid, copy(goal.target))))
            else:
                comments.append(f"j{len(justice)} {_meaning(goal)}")
                justice.append((name, [circuit.both(valid, copy(literal)) for literal in goal.justice]))
        if len(resets) < len(own) or machine.system.init != TRUE:
            self._latches.append(("", self._started, TRUE, False))
        return Design(circuit, self._inputs, self._latches, bad=bad, justice=justice, comments=comments)

    def _valid_under(self, step: int) -> int:
        if step not in self._valid:
            system, circuit = self._machine.system, self._circuit
            init, goes_on, *always = self._copier.each([system.init, step, system.constraint, system.domain])
            valid = circuit.all_of([circuit.either(self._started, init), *always])
            if (kept := circuit.both(valid, goes_on)) != TRUE:
                broken = circuit.input()
                self._latches.append(("", broken, circuit.either(broken, -kept), False))
                valid = circuit.both(valid, -broken)
            self._valid[step] = valid
        return self._valid[step]

    def _input(self, name: str) -> int:
        self._inputs.append((name, leaf := self._circuit.input()))
        return int(leaf)

    def _name(self, leaf: int) -> str:
        return self._names.get(leaf, "")


def _names(machine: ModelMachine) -> dict[int, str]:
    """Each bit as a condition in the language, or as a bit of a word where it is one."""
    return {**machine.wording(), **dict(_bits_of_words(machine))}


def _bits_of_words(machine: ModelMachine) -> Iterator[tuple[int, str]]:
    for name, axes, cells in machine.names:
        for place, cell in zip(places(axes), cells, strict=True):
            if isinstance(cell, Binary) and not cell.offset:
                word = name + "".join(f"[{key_text(key)}]" for key in place)
                yield from ((bit, f"{word}[{at}]") for at, bit in enumerate(cell.literals))


def _meaning(goal: Goal) -> str:
    verdict = "is reached" if goal.wanted else "is refuted"
    return f"has a witness if the claim on line {goal.claim.line} {verdict}"
