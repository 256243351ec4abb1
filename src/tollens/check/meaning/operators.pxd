from tollens.check.meaning.nodes cimport Frame, Node
from tollens.check.meaning.values cimport (
    BOOL, LIST, RANGE, SYMBOL, Pile, Value, collection, listed, might_be, natural, numeric, packed, part_of, pile,
    slots, some_of, truth, wrapped,
)

cdef enum:
    AND, OR, XOR
cdef enum:
    ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, POWER, LEFT, RIGHT
cdef enum:
    EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST, IN, NOT_IN
