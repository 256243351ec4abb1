"""How far a model or a file may go before it is refused."""

from typing import NamedTuple


class Limits(NamedTuple):
    nesting: int = 100_000  # levels of one expression
    recursion: int = 20_000  # calls of `def`s in progress
    expansion: int = 100_000_000  # turns of loops and calls, all told
    clauses: int = 30_000_000
    variables: int = 5_000_000  # cells of declared variables, and items of one list
    integer_bits: int = 65_536
    distribution: int = 1_000_000  # literals that distributing one constraint may give
    unpacked_bytes: int = 2**34
    unpacked_ratio: int = 400  # of unpacked to packed bytes, once there are more than `text_bytes`
    text_bytes: int = 2**27  # of a file that is read whole, and of one line of any other
    gates: int = 30_000_000
    cache_bytes: int = 2**30  # of the counts that the counter remembers; past it, it forgets some

    @staticmethod
    def hint(name: str) -> str:
        return f"if that is meant, raise it with --limit {name}=N"
