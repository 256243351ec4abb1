from tollens.check.meaning.nodes cimport Frame, Loop, Node
from tollens.check.meaning.values cimport (
    SYMBOL, Pile, Value, blank, blend, characters, interval, numeric, packed, part_of, pile, some_of, truth, wrapped,
)
