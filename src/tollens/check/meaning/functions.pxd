from tollens.check.meaning.nodes cimport Frame, Loop, Node
from tollens.check.meaning.values cimport LIST, Pile, Value, collection, numeric, pile, truth, wrapped
