from tollens.check.meaning.values cimport LIST, OBJECT, Pile, Value, blank, collection, numeric, pile, to_data, truth
