from tollens.check.meaning.values cimport (
    BITS, BOOL, INT, LIST, RANGE, SYMBOL, Value, collection, interval, scalar, to_data, wrapped,
)
