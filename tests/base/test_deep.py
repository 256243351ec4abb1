import sys

import pytest

from tollens.base.deep import recursive


@recursive
def depth(levels, *, bottom=0):
    return depth(levels - 1, bottom=bottom) + 1 if levels else 1 // bottom


def test_a_recursive_function_has_room_whoever_calls_it():
    limit = sys.getrecursionlimit()
    assert depth(20 * limit, bottom=1) == 20 * limit + 1
    assert sys.getrecursionlimit() == limit


def test_its_errors_reach_the_caller():
    with pytest.raises(ZeroDivisionError):
        depth(3)
