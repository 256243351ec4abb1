"""From a model's constraints to a smallest normal form in its names, which `equiv` then checks."""

from collections.abc import Sequence

from tollens.base.deep import deeply, recursive
from tollens.base.errors import InternalError, Source, Span, TollensError
from tollens.circuit.gates import FALSE, TRUE
from tollens.cnf.formula import Cnf, extended
from tollens.compile.lowering import Lowering
from tollens.solving.assumptions import parse_assumption
from tollens.solving.problem import Problem
from tollens.solving.search import Search, Settings
from tollens.syntax import tree
from tollens.syntax.parser import parse
from tollens.tasks.equiv.compare import compare
from tollens.tasks.simplify.atoms import Atoms, negated
from tollens.tasks.simplify.implicants import Function, Term
from tollens.tasks.simplify.minimise import Minimiser, minimise_shortest
from tollens.tasks.simplify.notices import CONSTRAINTS, notices_about
from tollens.tasks.simplify.result import Simplified
from tollens.tasks.simplify.spelling import formula_text, joined, literal_text

SIGNS = {"dnf": 1, "cnf": -1}  # a CNF is the negation of a DNF of the negation
CHECKING_SECONDS = 10  # that the check may take at least, even after a time-out
ASIDES = (tree.Show, tree.Objective, tree.Claim, tree.Soft)


def simplify(problem: Problem, settings: Settings, form: str | None, given: Sequence[Source]) -> Simplified:
    """Without a form, the one that turns out shorter."""
    if form not in (None, *SIGNS):
        raise TollensError(f"a form is 'dnf' or 'cnf', not {form!r}")
    search, forms = Search(settings), dict[str, Minimiser]()
    result = search.result = Simplified()
    with search.running():
        formula = search.deeply(lambda: _Formula(problem, given))
        result.warnings += formula.notices
        if not formula.can_hold(search):
            raise TollensError("what is given cannot hold, so any formula would do", formula.given_span)
        for name in [form] if form else SIGNS:
            forms[name] = Minimiser(Function(search, formula.cnf, formula.atoms, SIGNS[name] * formula.holds))
        minimise_shortest(list(forms.values()), problem.limits)
    if finished := [name for name in forms if forms[name].best is not None]:
        form = min(finished, key=lambda name: (forms[name].literals, not forms[name].smallest))
        terms = formula.spelled(forms[form].best or [], SIGNS[form])
        timeout = settings.timeout and max(settings.timeout, CHECKING_SECONDS)
        if formula.confirm(joined(formula.span, terms, form), settings._replace(timeout=timeout), result):
            result.form, result.smallest = form, forms[form].smallest
            result.terms = deeply(lambda: [list(map(literal_text, term)) for term in terms])
            result.formula = formula_text(result.terms, form)
            result.status = "optimal" if result.smallest else "unknown"
    return result


class _Formula:
    """The constraints and what is given, as source and as clauses."""

    def __init__(self, problem: Problem, given: Sequence[Source]) -> None:
        self._original = problem
        self.notices = list(notices_about(problem.program.statements))
        self._statements = [each for each in problem.program.statements if not isinstance(each, ASIDES)]
        self._given: list[tree.Expression] = []
        for source in given:
            program = tree.Program(tuple(self._statements))
            more = parse(source, problem.limits, program)  # a bare formula takes new Booleans
            self._statements += [s for s in more.statements if isinstance(s, tree.Var) and s.implicit]
            self._given.append(parse_assumption(source, problem.limits, program).condition)
            self.notices += more.notices
        self.span = Span(Source("<simplified>", ""), 0, 0)
        self.given_span = self._given[0].span if len(self._given) == 1 else None
        problem = self._problem(self._statements)
        self._expansion = expansion = problem.expand()
        lowering = Lowering(expansion, asserted=False)
        circuit = lowering.circuit
        holds = circuit.all_of([circuit.any_of(clause) for clause in lowering.constraints])
        assumed = circuit.all_of([expansion.condition(each) for each in self._given])
        self.notices[:0] = dict.fromkeys([*self._original.notices, *problem.notices, *expansion.notices])
        if expansion.empty_domains:
            span = expansion.origins.sites[expansion.empty_domains[0]].span
            raise TollensError("this domain is empty, so any formula would do", span)
        atoms = Atoms(expansion, self._statements).found
        lowering.catch_up()
        atoms = [atom for atom in atoms if circuit.resolve(atom.literal) not in (TRUE, FALSE)]
        self.holds, assumed, *literals = lowering.equivalent([holds, assumed, *[a.literal for a in atoms]])
        self._meanings: dict[int, tuple[int, tree.Expression]] = {}  # by variable, with the atom's literal
        for literal, atom in zip(literals, atoms, strict=True):
            self._meanings.setdefault(abs(literal), (literal, atom.expression))
        self.atoms = list(self._meanings)
        encoder = lowering.encoder
        self.cnf = extended(Cnf(lowering.literals, encoder.variables, encoder.clauses), [[assumed]])

    def can_hold(self, search: Search) -> bool:
        engine = search.plain_engine()
        engine.add_clauses(self.cnf.literals)
        return bool(search.solve(engine))

    @recursive
    def spelled(self, cover: Sequence[Term], sign: int) -> list[list[tree.Expression]]:
        """Terms and literals come in the order of the atoms."""
        ranks, spellings = dict[int, int](), dict[int, tree.Expression]()
        used = {sign * literal for term in cover for literal in term}
        for literal, atom in self._meanings.values():
            ranks[literal], ranks[-literal] = len(ranks), len(ranks) + 1
            spellings[literal] = atom
            if -literal in used:
                spellings[-literal] = negated(self._expansion, atom)
        terms = [sorted([sign * literal for literal in term], key=ranks.__getitem__) for term in cover]
        terms.sort(key=lambda term: [ranks[literal] for literal in term])
        return [[spellings[literal] for literal in term] for term in terms]

    def confirm(self, simplified: tree.Expression, settings: Settings, result: Simplified) -> bool:
        """False if the check is stopped."""
        given = [tree.Constraint(each.span, each) for each in self._given]
        declarations = [each for each in self._statements if not isinstance(each, CONSTRAINTS)]
        before = self._problem([*self._statements, *given])
        after = self._problem([*declarations, *given, tree.Constraint(self.span, simplified)])
        verdict = compare(before, after, settings, titles=("the formula", "the simplified one"))
        if verdict.status == "refuted":
            raise InternalError(f"the simplified formula differs at {verdict.counterexample}")
        result.certified = verdict.certified
        return verdict.status == "proved"

    def _problem(self, statements: Sequence[tree.Statement]) -> Problem:
        original = self._original
        return Problem(
            tree.Program(tuple(statements)), original.parameters, original.encodings, original.limits
        )
