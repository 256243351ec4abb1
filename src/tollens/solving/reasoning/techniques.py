"""Every kind of reasoning. This is imported only once a search has stalled."""

from tollens.solving.reasoning.algebra import Algebra
from tollens.solving.reasoning.parities import Parities
from tollens.solving.reasoning.simulation import Simulation
from tollens.solving.reasoning.sums import Sums
from tollens.solving.reasoning.technique import Formula, Technique


def techniques_for(formula: Formula) -> list[Technique]:
    """In the order in which the engine consults them."""
    return [Algebra(formula), Sums(formula), Parities(formula), Simulation(formula)]
