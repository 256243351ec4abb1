from tollens.check.meaning.values cimport (
    LIST, OBJECT, RANGE, Value, blank, blend, collection, interval, key_of, listed, packed, part_of, slots, some_of,
)
