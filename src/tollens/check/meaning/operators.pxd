from tollens.check.meaning.nodes cimport Frame, Node
from tollens.check.meaning.values cimport BOOL, RANGE, Pile, Value, natural, numeric, pile, truth, wrapped

cdef enum:
    AND, OR, XOR
cdef enum:
    ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, POWER, LEFT, RIGHT
cdef enum:
    EQUAL, UNEQUAL, LESS, AT_MOST, GREATER, AT_LEAST, IN, NOT_IN
