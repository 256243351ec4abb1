"""The global constraints on tasks in time: no_overlap and cumulative."""

from tollens.base.errors import TollensError
from tollens.compile.builder import Builder
from tollens.compile.integers import atoms
from tollens.compile.integers.linear import Linear
from tollens.compile.integers.scheduling import Cumulative, NoOverlap
from tollens.compile.operations.coerce import as_linear, items_of, keys_of, known, unsigned
from tollens.compile.operations.puzzles import verdict
from tollens.compile.values import Bit, Ragged, Value, describe, is_listed


def no_overlap(build: Builder, starts: Value, durations: Value) -> Value:
    conditions: list[int] = []
    columns = _columns(build, {"starts": starts, "durations": durations}, conditions)
    return verdict(NoOverlap(build, *columns), [starts, durations], conditions)


def cumulative(build: Builder, starts: Value, durations: Value, needs: Value, capacity: Value) -> Value:
    conditions: list[int] = []
    begins, lengths, amounts = _columns(
        build, {"starts": starts, "durations": durations, "needs": needs}, conditions
    )
    if is_listed(capacity):
        hint = "write one cumulative(…) for each resource"
        raise TollensError(f"the capacity is one number, not {describe(capacity)}", hint=hint)
    atom = Cumulative(build, begins, lengths, amounts, as_linear(build, unsigned(build, capacity)))
    return verdict(atom, [starts, durations, needs, capacity], conditions)


def timetable(build: Builder, instants: Value, tasks: Value, capacity: Value) -> Value:
    """Whether the tasks, each a start, an end and a need, keep to the capacity at each of these instants.

    Raises an error for whatever is not plainly a resource.
    """
    if not (type(instants) is range and instants and instants.step == 1 and type(tasks) is list and tasks):
        raise TollensError("these are no instants and tasks")
    if not all(type(task) is list for task in tasks):
        raise TollensError("a task may be undefined")
    starts, ends, needs = ([as_linear(build, each) for each in column] for column in zip(*tasks, strict=True))
    if any(need.bounds()[0] < 0 for need in needs):
        raise TollensError("a supply may end outside the instants")
    durations = [end - start for start, end in zip(starts, ends, strict=True)]
    room = as_linear(build, capacity)
    is_not_negative = atoms.not_negative(build, room)
    if not all(low in instants and high in instants for low, high in map(Linear.bounds, starts)):
        # The load rises only at a start. For the others, there is room for all but during the instants.
        ample = Linear({}, sum([need.bounds()[1] for need in needs]))
        starts.append(Linear({}, instants.start))
        durations.append(Linear({}, instants.stop - instants.start))
        needs.append(ample)
        room += ample
    fits = build.stand_in(Cumulative(build, starts, durations, needs, room))
    return Bit(build.circuit.both(is_not_negative, fits))


def _columns(build: Builder, lists: dict[str, Value], conditions: list[int]) -> list[list[Linear]]:
    """Each list as numbers, with one for each task."""
    starts, columns = lists["starts"], []
    for role, values in lists.items():
        if not is_listed(values) and not isinstance(values, Ragged):
            hint = "it has an item for each task, as in [2 for t in tasks]"
            raise TollensError(f"the {role} are a list, not {describe(values)}", hint=hint)
        items = _in_order_of(build, starts, values, role)
        columns.append([as_linear(build, unsigned(build, known(item, conditions))) for item in items])
    tasks = len(columns[0])
    horizon = max([high - low + 1 for low, high in map(Linear.bounds, columns[0])], default=0)
    build.check_gates(tasks * min(tasks, horizon))  # by pairs, or by instants
    return columns


def _in_order_of(build: Builder, starts: Value, values: Value, role: str) -> list[Value]:
    """Items go together by their keys if those are the same, in whatever order, and otherwise by place."""
    items, tasks = items_of(build, values), len(items_of(build, starts))
    if len(items) != tasks:
        raise TollensError(f"the starts and the {role} differ in number: {tasks} and {len(items)}")
    by_key = dict(zip(keys_of(values), items, strict=True))
    return [by_key[key] for key in keys_of(starts)] if by_key.keys() == set(keys_of(starts)) else items
