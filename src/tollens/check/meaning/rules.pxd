from tollens.check.meaning.nodes cimport Frame, Loop, Node, Run
from tollens.check.meaning.values cimport Value, pile, to_data
