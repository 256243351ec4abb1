"""From an expanded state machine to a transition system."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from tollens.base.deep import recursive
from tollens.base.errors import Span, TollensError
from tollens.base.growing import since
from tollens.base.limits import Limits
from tollens.circuit.copying import Copier, Support
from tollens.circuit.gates import FALSE, TRUE, Circuit, Kind
from tollens.circuit.system import System, conjuncts
from tollens.compile.declarations import inputs_of
from tollens.compile.encodings import SMALL_DOMAIN
from tollens.compile.integers.linear import Linear
from tollens.compile.machine.actions import Effect, Scheduler, effect_of, is_among, spelling
from tollens.compile.machine.equations import Equation, boundaries, equations
from tollens.compile.machine.expansion import MachineExpansion
from tollens.compile.traversal import literals_of, whole
from tollens.compile.values import Compiled, is_constant
from tollens.syntax import tree


class Rules:
    """A machine's cells and rules as gates. Any error shows here, also as statements are added."""

    def __init__(self, expansion: MachineExpansion) -> None:
        self.expansion = expansion
        self.cells: list[tuple[str, Sequence[int]]] = []  # the role and the bits of each
        self.by_kind: dict[str, list[int]] = {
            kind: [] for kind in ("init", "step", "action", "constraint", "domain")
        }
        self.steps: dict[int, Span] = {}  # the place of each rule of a `step`
        self.effects: list[Effect] = []
        self._source = expansion.build.circuit
        self._built = Support(self._source)
        self._unprimed = Support(self._source)
        self._atoms = self._declarations = self._requirements = self._shown = 0  # seen so far
        self._claims = self._tenses = self._fairness = 0

    def catch_up(self) -> None:
        self._encode_cells()
        new = self.expansion.planner.instances[len(self.effects) :]
        self.effects += (effects := [effect_of(self.expansion.build, instance) for instance in new])
        uses = [use for effect in effects for use in effect.literals()]
        self._refuse_stray_primes([*self._sort_rules().items(), *uses])

    def _encode_cells(self) -> None:
        expansion, atoms = self.expansion, self.expansion.build.atoms
        for atom in since(atoms, self._atoms).values():
            atom.note_uses()
        # A unary spelling would take a latch for each value, and every step of a path pays for them again.
        expansion.build.widest_order = SMALL_DOMAIN
        for name, _, cells, _ in expansion.declarations[self._declarations :]:
            self.cells += [(expansion.planner.roles[name], inputs_of(cell)) for cell in cells]
        self._atoms, self._declarations = len(atoms), len(expansion.declarations)

    def _sort_rules(self) -> dict[int, Span]:
        """Gives the places of the new rules that speak of one state."""
        expansion, circuit, rules = self.expansion, self._source, self.by_kind
        spans: dict[int, Span] = {}
        for clause in circuit.required_clauses(self._requirements):
            site = expansion.origins.sites[group := circuit.group_of(self._requirements)]
            self._requirements += 1
            rules[kind := expansion.phases.get(group, site.kind)].append(literal := circuit.any_of(clause))
            self._build_gates(literal, site.span)
            (self.steps if kind == "step" else spans).setdefault(literal, site.span)
        if expansion.empty_domains:
            rules["constraint"].append(FALSE)
        return spans

    def _build_gates(self, literal: int, span: Span) -> None:
        """Resolve the stand-ins, which also makes the next-state inputs (twins)."""
        self._built.add([literal])
        if len(self._source) > (most := self.expansion.build.limits.clauses):
            raise TollensError(f"the machine takes more than {most:,} gates", span, Limits.hint("clauses"))

    def _refuse_stray_primes(self, uses: list[tuple[int, Span]]) -> None:
        """A ' in a `let` or a `def` is in order until something other than a step uses it."""
        expansion, shown = self.expansion, self.expansion.shown or {}
        tenses, fairness = expansion.planner.tenses.operands, expansion.planner.fairness
        uses += [(claim.literal, claim.span) for claim in expansion.claims[self._claims :]]
        uses += [*tenses[self._tenses :], *fairness[self._fairness :]]
        self._tenses, self._fairness = len(tenses), len(fairness)
        for name, value in since(shown, self._shown).items():
            uses += [(literal, expansion.shown_at[name]) for literal in _literals_behind(value)]
        self._claims, self._shown = len(expansion.claims), len(shown)
        for literal, span in uses:
            self._build_gates(literal, span)
            for node in self._unprimed.add([literal]):
                if place := self.expansion.priming.places.get(node):
                    hint = f"it comes from {place.text} on line {place.line}"
                    raise TollensError("only a 'step' may speak of the next state", span, hint)


class LoweredMachine:
    """No domain is narrowed: what `init` or `step` requires does not hold in every state."""

    @recursive
    def __init__(self, expansion: MachineExpansion) -> None:
        self.expansion = expansion
        self._source = expansion.build.circuit
        self._twins = expansion.priming.twins
        checked = Rules(expansion)
        checked.catch_up()
        cells, rules = checked.cells, checked.by_kind

        # An input is a latch too if `init` or a ' speaks of it.
        remembered = {*Support(self._source).add(rules["init"])}
        remembered |= self._twins.keys()
        self.adrift = _adrift(expansion)  # before every state has its twin
        primed = {*self._twins}
        fixed = [bit for role, bits in cells if role == "var" for bit in bits]
        changing = [
            bit
            for role, bits in cells
            if role == "state" or (role == "input" and not remembered.isdisjoint(bits))
            for bit in bits
        ]
        twins = [expansion.priming.literal(bit) for bit in changing]
        self.steps, self.instances = checked.steps, expansion.planner.instances
        assigned = [
            bit
            for name, _, declared, _ in expansion.declarations
            if name in expansion.planner.assigned
            for cell in declared
            for bit in inputs_of(cell)
        ]
        rules["step"] += self._next_domains(rules["domain"], {*changing} - {*assigned})
        kept = {self._twins[bit]: bit for bit in fixed if bit in self._twins}
        defined = self._definitions(rules["step"]) | kept
        runs, fault = [], FALSE
        self._unscheduled = None
        if expansion.actions:
            scheduler = Scheduler(self._source, checked.effects, assigned)
            defined |= {self._twins[bit]: value for bit, value in scheduler.following.items()}
            runs, fault = scheduler.runs, self._source.all_of([scheduler.fault, *self._guards(rules["step"])])
            if primed.isdisjoint(assigned) and not rules["constraint"]:
                self._unscheduled = self._source.all_of([*rules["step"], scheduler.can_step])
            rules["step"].append(scheduler.step)
        self._step = self._source.all_of(rules["step"])

        circuit = Circuit()
        self.leaves = {bit: circuit.input() for _, bits in cells for bit in bits}  # the system's, by ours
        inputs = [self.leaves[bit] for bit in sorted(self.leaves.keys() - {*fixed, *changing})]
        self.given = {*inputs}  # by the environment: the system's other inputs choose the next state

        def leaf(node: int) -> int:
            if node in defined:
                return int(copier.copy(defined[node]))
            inputs.append(circuit.input())
            return inputs[-1]

        copier = Copier(self._source, circuit, leaf)
        copier.bind(self.leaves, self.leaves.values())
        latches = dict(zip(copier.each([*fixed, *changing]), copier.each([*fixed, *twins]), strict=True))
        init = conjuncts(circuit, copier.each(rules["init"]))
        resets = {abs(literal): literal > 0 for literal in init if abs(literal) in latches}
        self.runs: list[int] = copier.each(runs)  # for each instance, that the step is its own
        self.fault: int = copier.copy(fault)
        step, constraint, domain = (
            circuit.all_of(copier.each(rules[x])) for x in ("step", "constraint", "domain")
        )
        self.system = System(
            circuit,
            latches,
            list(inputs),  # without the guesses of the temporal operators, which come later
            resets,
            circuit.all_of([literal for literal in init if resets.get(abs(literal)) != (literal > 0)]),
            step,
            constraint,
            domain,
        )
        self.copy = copier.copy  # from the expansion's literals to the system's
        self.conditions: list[int] = copier.each([claim.literal for claim in expansion.claims])

    def justice(self, dead: int) -> list[int]:
        """What a fair run meets again and again. At a dead end no action can run, so none is starved."""
        return [self.copy(literal) for literal, _ in self.expansion.planner.fairness] + [
            self.system.circuit.any_of([runs, -self.copy(instance.enabled), dead])
            for runs, instance in zip(self.runs, self.instances, strict=True)
            if instance.action.is_fair
        ]

    def some_step(self) -> int:
        """The step, without the choice of an instance if no other rule can tell them apart."""
        return int(self.copy(self._unscheduled or self._step))

    @cached_property
    def equations(self) -> list[Equation]:
        return list(equations(self.expansion.build))

    def solved(self) -> dict[int, dict[int, int]]:
        """For each comparison, next values of some bits that just meet it."""
        build, latches = self.expansion.build, self.system.latches
        return {
            self.copy(literal): {
                latches[self.leaves[bit]]: self.copy(each)
                for bit, each in zip(cell.inputs(), spelling(build, cell, value), strict=True)
            }
            for literal, cell, value in boundaries(build)
            if value.terms and all(self.leaves[bit] in latches for bit in cell.inputs())
        }

    def step_beyond(self, some: Iterable[Equation]) -> int:
        """The step, if these equations held too wherever they lead out of a domain."""
        circuit = self.system.circuit
        copier = Copier(self._source, circuit, self.copy)
        for literal, cell, value in some:
            if not cell.symbolic or value.terms:  # a symbol that is foreign has a warning of its own
                inside = self.copy(is_among(self.expansion.build, value, cell.declared))
                copier.bind([literal], [circuit.either(self.copy(literal), -inside)])
        return int(copier.copy(self._step))

    def _guards(self, steps: Sequence[int]) -> list[int]:
        """The rules of `step` that speak of the present state alone."""
        circuit, twins = self._source, self.expansion.priming.places
        rules = conjuncts(circuit, Copier(circuit, circuit, lambda node: node).each(steps))
        present = Copier(circuit, circuit, lambda node: FALSE if node in twins else node)
        return [rule for rule in rules if present.copy(rule) == rule]

    def _next_domains(self, rules: Iterable[int], changing: set[int]) -> list[int]:
        primed = []
        support = Support(self._source)
        concerned = False
        for rule in rules:  # those of one cell come together, and the first brings its bits
            if bits := support.add([rule]):
                concerned = bits[0] in changing
            if concerned:
                primed.append(self.expansion.priming.literal(rule))
        return primed

    def _definitions(self, steps: Sequence[int]) -> dict[int, int]:
        """The twins that the step sets to a function of the present state. Those need no search."""
        circuit, twins = self._source, self.expansion.priming.places
        plain = Copier(circuit, circuit, lambda node: node)
        present = Copier(circuit, circuit, lambda node: FALSE if node in twins else node)
        defined = {}
        for literal in conjuncts(circuit, plain.each(steps)):
            sign = 1 if literal > 0 else -1
            if abs(literal) in twins:
                defined[abs(literal)] = sign * TRUE
            elif circuit.kind(literal) == Kind.XOR and len(sides := circuit.operands_of(literal)) == 2:
                for twin, value in (sides, sides[::-1]):
                    if twin in twins and present.copy(value) == value:
                        defined[twin] = -sign * value
        return defined


def _adrift(expansion: MachineExpansion) -> list[tree.Name]:
    """In a machine with actions, the states that neither those nor a step speak of."""
    planner, primed = expansion.planner, expansion.priming.twins.keys()
    return [
        expansion.declared_as[name]
        for name, _, cells, _ in (expansion.declarations if expansion.actions else ())
        if planner.roles[name] == "state"
        and name not in planner.assigned
        and all(primed.isdisjoint(inputs_of(cell)) for cell in cells)
    ]


def _literals_behind(value: Compiled) -> list[int]:
    def addends(number: Linear) -> list[int]:
        return [literal for integer in number.terms for _, literal in integer.weighted()[1]]

    parts = () if is_constant(value) else whole(value).walk()
    return [literal for part in parts for literal in (*part.defined, *literals_of(part, addends))]
