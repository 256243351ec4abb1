"""Cutting a contradictory set down."""

from collections.abc import Callable


def shrink(items: list[int], refute: Callable[[list[int]], list[int] | None]) -> list[int]:
    """Cut a contradictory list down, in place and from its end, until each item is needed.

    The list is contradictory at every moment, so it is still an answer if time runs out.
    """
    needed: list[int] = []
    rest = items.copy()
    while rest:
        candidate = rest.pop()
        if (core := refute([*needed, *rest])) is None:
            needed.append(candidate)
        else:
            used = set(core)
            rest = [item for item in rest if item in used]
            items[:] = [*rest, *reversed(needed)]
    return items
