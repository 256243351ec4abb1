"""The order of symbols: that of the enum or the domain which holds all that they might be."""

from typing import Any

from tollens.base.errors import TollensError


def possibilities(among: Any) -> set[str]:
    """`among` is None, a symbol, a set of them, or a tuple of more such."""
    found: set[str] = set()
    pending, seen = [among], set()
    while pending:
        if isinstance(part := pending.pop(), str):
            found.add(part)
        elif part is not None and id(part) not in seen:
            seen.add(id(part))
            pending += part
    return found


class Orders:
    def __init__(self) -> None:
        self._places: dict[tuple[str, ...], dict[str, int]] = {}

    def add(self, symbols: tuple[str, ...]) -> None:
        if symbols not in self._places:
            self._places[symbols] = {symbol: place for place, symbol in enumerate(symbols)}

    def precedes(self, a: str, b: str, among: Any) -> bool:
        orders = self._with(a, b)
        if len({order[a] < order[b] for order in orders}) > 1:
            possible = possibilities(among)
            orders = [max(orders, key=lambda order: len(possible & order.keys()))]
        return orders[0][a] < orders[0][b]

    def from_to(self, first: str, last: str) -> list[str]:
        order = self._with(first, last)[0]
        return [symbol for symbol, place in order.items() if order[first] <= place <= order[last]]

    def _with(self, a: str, b: str) -> list[dict[str, int]]:
        if orders := [order for order in self._places.values() if a in order and b in order]:
            return orders
        raise TollensError(f"the symbols {a} and {b} have no order")
