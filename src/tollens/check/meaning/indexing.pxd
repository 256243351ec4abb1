from tollens.check.meaning.nodes cimport Frame, Node
from tollens.check.meaning.values cimport (
    BITS, LIST, OBJECT, RANGE, SYMBOL, Value, blank, blend, characters, collection, numeric, packed, pile, slots, truth,
)
