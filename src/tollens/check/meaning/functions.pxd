from tollens.check.meaning.nodes cimport Frame, Loop, Node
from tollens.check.meaning.values cimport Pile, Value, numeric, pile, truth, wrapped
