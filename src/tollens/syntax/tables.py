"""The grammar's LALR tables. Lark makes them when the package is built, so a run need not import it.

setup.py runs this file on its own, so it imports nothing from the package. The tables are no public part of
Lark, so pyproject.toml pins its version, and tests/syntax/test_driver.py compares the two parsers.
"""

import marshal
import os
from binascii import crc32
from contextlib import suppress
from typing import Any, TypeAlias

GRAMMAR = os.path.join(os.path.dirname(__file__), "grammar.lark")
CACHE = os.path.join(os.path.dirname(__file__), "grammar.tables")
FORMAT = b"1"  # change it with the layout below
START = "program"

# What a reduction does with its children.
PASS, GATHER, BUILD = range(3)

# In each state, a token or a rule's name leads to a state (0 or more) or to the reduction ~action.
States: TypeAlias = list[dict[str, int]]
# The rule's name, its length, one of the above, the builder's method, and for each child that is kept
# its position and whether it is a gathered list to be spliced in.
Reduction: TypeAlias = tuple[str, int, int, str, tuple[tuple[int, bool], ...]]
# The last two are the first state and the final one.
Tables: TypeAlias = tuple[States, list[Reduction], int, int]


def load(grammar_path: str = GRAMMAR, cache_path: str = CACHE) -> Tables:
    """The stored tables if they are whole and belong to this grammar; otherwise new ones."""
    with open(grammar_path, "rb") as file:
        grammar = file.read()
    with suppress(OSError, ValueError), open(cache_path, "rb") as file:
        checksum, payload = file.read(4), file.read()
        if checksum == _checksum(grammar, payload):
            stored: Tables = marshal.loads(payload)
            return stored
    tables = _analyse(grammar.decode())
    payload = marshal.dumps(tables, 4)
    # A read-only install goes without. A write that is cut short, or read too early, fails the checksum.
    with suppress(OSError), open(cache_path, "wb") as output:
        output.write(_checksum(grammar, payload) + payload)
    return tables


def _checksum(grammar: bytes, payload: bytes) -> bytes:
    return crc32(FORMAT + grammar + payload).to_bytes(4)


def _analyse(grammar: str) -> Tables:
    from lark import Lark

    lark = Lark(grammar, parser="lalr", lexer="basic", start=START)
    analysis = lark.parse_interactive("").parser_state.parse_conf
    spellings = {terminal.name: terminal.pattern.value for terminal in lark.terminals}
    numbers = {rule: number for number, rule in enumerate(lark.rules)}

    def key(symbol: str) -> str:
        return str(spellings.get(symbol, symbol if symbol.isupper() else f"<{symbol}>"))

    states = [
        {key(symbol): to if isinstance(to, int) else ~numbers[to] for symbol, (_, to) in row.items()}
        for _, row in sorted(analysis.states.items())
    ]
    return states, [_reduction(rule) for rule in lark.rules], analysis.start_state, analysis.end_state


def _reduction(rule: Any) -> Reduction:
    name = str(rule.origin.name)
    kept = tuple(
        (position, not symbol.is_term and symbol.name.startswith("_"))
        for position, symbol in enumerate(rule.expansion)
        if rule.options.keep_all_tokens
        or not (symbol.is_term and (symbol.filter_out or symbol.name[0] == "_"))
    )
    if name.startswith("_"):
        action = GATHER
    elif rule.options.expand1 and not rule.alias and len(rule.expansion) == 1:
        action = PASS
    else:
        action = BUILD
    return f"<{name}>", len(rule.expansion), action, str(rule.alias or name), kept


if __name__ == "__main__":
    load()
