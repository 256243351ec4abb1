"""`NamedTuple` for modules that every start imports. That of `typing` compiles each field's annotation.

A module that uses it needs `from __future__ import annotations`.
"""

from collections import namedtuple
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from typing import NamedTuple as NamedTuple
else:

    class _Unchecked(type):
        def __new__(cls, name, bases, body):
            fields = body["__annotations__"]
            record = namedtuple(name, fields, defaults=[body.pop(field) for field in fields if field in body])
            for key, value in body.items():
                setattr(record, key, value)
            return record

    NamedTuple = type.__new__(_Unchecked, "NamedTuple", (), {})
