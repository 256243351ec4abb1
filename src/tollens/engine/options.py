"""The options table. An effort is a percentage of the search's ticks; an interval is in conflicts."""

from collections.abc import Mapping
from typing import NamedTuple

from tollens.base.errors import TollensError

MANY = 10**9
MOST_THREADS = 256


class Option(NamedTuple):
    default: int
    lowest: int
    highest: int
    meaning: str


def _switch(meaning: str) -> Option:
    return Option(1, 0, 1, meaning)


OPTIONS = {
    "minimize": _switch("drop the literals of a learnt clause that the others imply"),
    "shrink": _switch("replace a learnt clause's literals of one level by a single one"),
    "bump_reasons": _switch("in stable mode, also bump the reasons of a learnt clause"),
    "chrono": _switch("backtrack one level in place of a long jump"),
    "chrono_levels": Option(100, 0, MANY, "the longest jump that is not long"),
    "restart": _switch("restart"),
    "restart_margin": Option(10, 0, 100, "focused mode restarts when recent glue is this many percent up"),
    "restart_period": Option(1024, 1, MANY, "the unit of stable mode's Luby sequence"),
    "reuse_trail": _switch("a restart keeps the decisions that it would make again"),
    "reduce": _switch("forget learnt clauses"),
    "reduce_interval": Option(600, 1, MANY, "times √n"),
    "stable": Option(1, 0, 2, "0: focused mode only, 1: take turns, 2: stable mode only"),
    "mode_interval": Option(1000, 1, MANY, "the length of the first turn"),
    "decay": Option(50, 1, 500, "of variable scores, in thousandths a conflict"),
    "phase": _switch("the value that a variable is given first"),
    "target": _switch("stable mode steers towards the longest trail without a conflict"),
    "rephase": _switch("reset the saved phases now and then"),
    "rephase_interval": Option(1000, 1, MANY, "times n log³ n"),
    "walk": _switch("rephase by local search"),
    "walk_effort": Option(5, 0, 1000, "for local search"),
    "lucky": _switch("first try to set all variables alike"),
    "wander": _switch("focused mode decides random variables for a few conflicts now and then"),
    "wander_interval": Option(500, 1, MANY, "times n log n"),
    "simplify": _switch("allow the techniques below, which change the formula"),
    "patience": Option(20, 0, MANY, "the search ticks for each clause that must pass between two rounds"),
    "first_probe": Option(500, 0, MANY, "conflicts"),
    "first_eliminate": Option(2000, 0, MANY, "conflicts"),
    "minimum_effort": Option(2_000_000, 0, MANY, "an effort is taken of at least this many ticks"),
    "probe_interval": Option(
        2000, 1, MANY, "times n log² n, between rounds of the next techniques, to `factor`"
    ),
    "substitute": _switch("replace equivalent literals by one of them"),
    "failed": _switch("look for literals that propagation refutes"),
    "failed_effort": Option(2, 0, 1000, "for failed literals"),
    "vivify": _switch("shorten clauses by propagating their negation"),
    "vivify_effort": Option(10, 0, 1000, "for vivification"),
    "congruence": _switch("merge gates that have the same inputs"),
    "sweep": _switch("prove equivalences and units in small neighbourhoods"),
    "sweep_effort": Option(5, 0, 1000, "for sweeping"),
    "factor": _switch("add variables that save clauses"),
    "factor_effort": Option(5, 0, 1000, "for adding variables"),
    "factor_gain": Option(2, 1, MANY, "the fewest clauses that a new variable must save"),
    "eliminate": _switch("eliminate variables by resolution"),
    "eliminate_interval": Option(4000, 1, MANY, "times n log² n"),
    "eliminate_effort": Option(10, 0, 1000, "for elimination and subsumption"),
    "eliminate_bound": Option(16, 0, 1000, "the most clauses that eliminating a variable may add"),
    "gates": _switch("elimination looks for the variable's definition"),
    "subsume": _switch("remove subsumed clauses, and strengthen by self-subsumption"),
    "reason": _switch("when the search stalls, bring in the reasoners below"),
    "reason_after": Option(3_000_000, 0, MANY, "ticks; 0 brings them in at once"),
    "reason_burst": Option(1_500_000, 1, MANY, "the ticks after which a reasoner's share is weighed again"),
    "reason_effort": Option(1, 1, 1000, "for a reasoner that has not paid"),
    "linear": _switch("propagate the bounds of sums"),
    "relaxation": _switch("add inequalities up, as a linear program advises"),
    "cuts": _switch("when optimising, round sums of inequalities to cut off fractional solutions"),
    "machines": _switch("find machines among rules that put one task before the other"),
    "neighbourhoods": _switch("when optimising, keep part of the best solution and solve the rest"),
    "cores": _switch("when optimising, raise the bound by sets of wishes that cannot all be met"),
    "equations": _switch("find equations that have no solution in integers"),
    "algebra": _switch("multiply polynomials out and compare them"),
    "parity": _switch("add chains of xor up, by Gauss-Jordan elimination"),
    "simulation": _switch("try every input of a part that has few"),
    "share_glue": Option(6, 0, 255, "in a portfolio, the highest glue of a clause that is shared"),
    "share_ticks": Option(200_000, 1, MANY, "between two visits to the mailboxes"),
}
DEFAULTS = {name: option.default for name, option in OPTIONS.items()}


def with_defaults(chosen: Mapping[str, int] | None) -> dict[str, int]:
    if not chosen:
        return DEFAULTS
    for name, value in chosen.items():
        if name not in OPTIONS:
            raise TollensError(f"unknown engine option {name!r}", hint=f"there are: {', '.join(OPTIONS)}")
        _, lowest, highest, _ = OPTIONS[name]
        if not isinstance(value, int) or not lowest <= value <= highest:
            raise TollensError(f"engine option {name!r} takes {lowest} to {highest}, not {value!r}")
    return {**DEFAULTS, **chosen}
