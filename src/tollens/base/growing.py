"""Catching up with a dict that only grows."""

from itertools import islice
from typing import TypeVar

K = TypeVar("K")
V = TypeVar("V")


def since(growing: dict[K, V], seen: int) -> dict[K, V]:
    """The entries after the first `seen`, without walking past those."""
    return dict(list(islice(reversed(growing.items()), len(growing) - seen))[::-1])
