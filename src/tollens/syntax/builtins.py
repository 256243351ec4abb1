"""The built-in functions and global constraints: how each is called, and what it means.

The compiler and the evaluator each implement them in their own way. A test holds both to this list.
"""

from typing import NamedTuple


class Builtin(NamedTuple):
    signature: str
    meaning: str
    least: int = 1  # arguments
    most: int | None = 1


BUILTINS = {
    builtin.signature.partition("(")[0]: builtin
    for builtin in [
        Builtin("all(values)", "Whether every Boolean and every bit is true.", 0, None),
        Builtin("any(values)", "Whether some Boolean or some bit is true.", 0, None),
        Builtin("sum(values)", "The sum of the values.", 0, None),
        Builtin("product(values)", "The product of the values.", 0, None),
        Builtin("count(values)", "How many Booleans and bits are true.", 0, None),
        Builtin("min(values)", "The least of the values.", 1, None),
        Builtin("max(values)", "The greatest of the values.", 1, None),
        Builtin("distinct(values)", "Whether no two of the values are equal.", 0, None),
        Builtin("abs(number)", "The absolute value."),
        Builtin("len(list)", "The size of the first index set, of a symbol or of a bit-vector."),
        Builtin("indices(array)", "The first index set, or the places of a bit-vector's bits."),
        Builtin("zip(list, other)", "The tuples of the first items, of the second, and so on.", 1, None),
        Builtin("enumerate(list)", "The tuples of each item's place, from 1, and the item."),
        Builtin("reversed(list)", "The items, the last first."),
        Builtin("sorted(constants)", "The items, the least first."),
        Builtin("position(value, list)", "The index of the first item that equals the value.", 2, 2),
        Builtin("bits(value, width)", "The value as a bit-vector, modulo 2**width.", 2, 2),
        Builtin("int(word)", "The unsigned value, or the number that a symbol spells."),
        Builtin("signed(word)", "The two's-complement value of a bit-vector."),
        Builtin("concat(high, low)", "Two or more bit-vectors joined, the highest first.", 2, None),
        Builtin("rotl(word, places)", "The bit-vector rotated to the left.", 2, 2),
        Builtin("rotr(word, places)", "The bit-vector rotated to the right.", 2, 2),
        Builtin("ashr(word, places)", "The bit-vector shifted to the right, copying its sign bit.", 2, 2),
        Builtin("connected(grid) or connected(nodes, edges)", "Whether the true items hang together.", 1, 2),
        Builtin("circuit(successors)", "Whether the successors form one cycle through all the indices."),
        Builtin("runs(cells, lengths)", "Whether the runs of true cells have these lengths, in order.", 2, 2),
        Builtin("subcircuit(successors)", "Whether those that are not their own successor form one cycle."),
        Builtin("inverse(f, g)", "Whether f[i] = j exactly when g[j] = i.", 2, 2),
        Builtin("increasing(values)", "Whether no item is greater than the next."),
        Builtin("matches(values, pattern)", "Whether the values spell the regular expression.", 2, 2),
        Builtin("no_overlap(starts, durations)", "Whether no two tasks run at one time.", 2, 2),
        Builtin("cumulative(starts, durations, needs, capacity)", "Whether the tasks always fit.", 4, 4),
        Builtin("region_size(grid)", "For each cell, the size of its group of equal values."),
    ]
}
