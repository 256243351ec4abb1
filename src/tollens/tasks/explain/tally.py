"""The one sum that refutes some rules, told by the lines of the model: what they ask for, what they allow."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from math import gcd, inf

from tollens.cnf.cardinality import clauses_over
from tollens.cnf.linear import LinearSystem
from tollens.engine.options import with_defaults
from tollens.solving.reasoning.sums import Sums
from tollens.solving.reasoning.technique import Stall
from tollens.tasks.explain.derivations import Derivations
from tollens.tasks.explain.multipliers import Premise, Refutation, Supports, refute_by_adding
from tollens.tasks.explain.results import Share, Tally
from tollens.tasks.explain.rules import Rulebook

DOMAINS = 0  # in the place of a rule


def find_tally(book: Rulebook, rules: Sequence[int]) -> tuple[Tally, list[int]] | None:
    """With those of the rules that it uses. None also if propagation refutes them: they are then a story."""
    if (implied := _implied(book, rules)) is None:
        return None
    sums = Sums(book.session)
    stall = Stall(rules, implied, inf, with_defaults(book.search.settings.options))
    book.session.compiling(lambda: sums.study(stall))
    implied = _implied(book, rules)  # the rows have brought literals of their own
    if not implied or not (refutation := refute_by_adding(sums.system, _supports(book, rules, implied))):
        return None
    used = sorted({rule for premise, _ in refutation.parts for rule in premise.rules})
    return _told(book, refutation, sums.system), used


def _implied(book: Rulebook, rules: Sequence[int]) -> set[int] | None:
    engine = book.search.plain_engine()
    engine.add_clauses(book.lowering.literals)
    return None if (implied := engine.propagate(rules)) is None else set(implied)


def _supports(book: Rulebook, rules: Sequence[int], implied: Collection[int]) -> Supports:
    """Only a clause with no open literal can be the reason for one, and in a large formula those are few."""
    cnf, assigned = book.session.cnf, bytearray(book.session.cnf.variables + 1)
    for literal in implied:
        assigned[abs(literal)] = True
    clauses = [(literal,) for literal in _implied(book, ()) or ()] + (
        clauses_over(cnf, bytes(assigned), inf) or []
    )
    return dict(Derivations([literal for clause in clauses for literal in (*clause, 0)], rules))


def _told(book: Rulebook, refutation: Refutation, system: LinearSystem) -> Tally:
    def site_of(rule: int) -> int:
        return book.circuit.group_of(book.requirement[rule])

    parts, modulus = refutation
    payers = _payers([premise for premise, _ in parts], system)
    accounts: dict[int, list[tuple[int, int]]] = defaultdict(
        list
    )  # by rule, its rows' bounds and multipliers
    kin: dict[int, int] = {}  # who pays for a rule that only shares in a row, as in a clique
    for (premise, times), payer in zip(parts, payers, strict=True):
        accounts[payer].append((premise.bound, times))
        kin |= {rule: payer for rule in premise.rules if site_of(rule) == site_of(payer)}
    amounts = Counter({rule: sum([bound * times for bound, times in own]) for rule, own in accounts.items()})
    groups: dict[tuple[int, bool, int], list[int]] = defaultdict(list)
    for rule in sorted({rule for premise, _ in parts for rule in premise.rules}):
        payer = rule if rule in accounts else kin.get(rule, rule)
        times = accounts[payer][0][1] if amounts[payer] and len(accounts[payer]) == 1 else 0
        groups[site_of(rule), amounts[payer] < 0, times].append(rule)
    unit = 1 if modulus else gcd(*amounts.values(), *[times for *_, times in groups])
    shares = [
        _share(book, site, rules, times // unit or 1, sum([amounts[rule] for rule in rules]) // unit)
        for (site, _, times), rules in sorted(groups.items())
    ]
    return Tally(shares, amounts[DOMAINS] // unit, modulus)


def _share(book: Rulebook, site: int, rules: Sequence[int], times: int, amount: int) -> Share:
    [first] = book.reasons(rules[:1])
    label, text = first.label, first.instance
    if len(rules) > 1:
        label, text = book.expansion.origins.sites[site].template, " ".join(first.text.split())
    return Share(label, first.file, first.line, text, len(rules), times, amount)


def _payers(premises: Sequence[Premise], system: LinearSystem) -> list[int]:
    """For each premise the rule to which its bound is put down: the one that has the least else to do."""
    uses = Counter([rule for premise in premises for rule in premise.rules])
    payers = [min(each.rules, key=lambda rule: (uses[rule], -rule), default=DOMAINS) for each in premises]
    _charge_ties(premises, payers, system)
    return payers


def _charge_ties(premises: Sequence[Premise], payers: list[int], system: LinearSystem) -> None:
    """`distinct` limits how often each value is taken, and rows of no rule tie those flags to the numbers.

    Put down to `distinct`, they make it say what a person would: nine different digits come to 45.
    """

    def flags(at: int) -> list[int]:
        return [column for column, _ in premises[at].terms if column in system.variables]

    free = [at for at, payer in enumerate(payers) if payer == DOMAINS]
    ties = [at for at in free if len(flags(at)) < len(premises[at].terms)]
    owners = {column: payer for at, payer in enumerate(payers) if payer != DOMAINS for column in flags(at)}
    tied: dict[int, int] = {}
    for at in ties:
        if owner := next((owners[column] for column in flags(at) if column in owners), None):
            tied |= dict.fromkeys(flags(at), owner)
    for at in free:
        payers[at] = next((tied[column] for column in flags(at) if column in tied), DOMAINS)
