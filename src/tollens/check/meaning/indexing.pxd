from tollens.check.meaning.nodes cimport Frame, Node
from tollens.check.meaning.values cimport (
    BITS, LIST, OBJECT, RANGE, Value, blank, blend, collection, numeric, truth,
)
