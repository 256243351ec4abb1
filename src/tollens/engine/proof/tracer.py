# cython: infer_types=True, cdivision=True
"""Writes proof steps as DRAT or LRAT, in text or binary."""

import cython
from cython.cimports.tollens.engine.core.memory import push_wide, resize
from cython.cimports.tollens.engine.core.state import Lits, State, i64, name_of, u8, u64
from cython.cimports.tollens.engine.proof.tracer import BUFFER_SIZE, LONGEST_NUMBER


def write_lemma(s: State, lits: Lits, size: i64) -> None:
    """Write the clause numbered `last_id`, with the hints that have been gathered for it."""
    if s.proof.lrat and s.proof.deleted.size:
        _write_deleted_ids(s)
    if s.proof.binary:
        _put_letter(s, ord("a"))
    if s.proof.lrat:
        _put_number(s, s.proof.last_id)
    for lit in lits[:size]:
        _put_number(s, name_of(s, lit))
    if s.proof.lrat:
        _put_number(s, 0)
        for hint in s.proof.hints.data[: s.proof.hints.size]:
            _put_number(s, hint)
        s.proof.hints.size = 0
    _end_line(s)


def write_deletion(s: State, lits: Lits, size: i64, identity: u64) -> None:
    if s.proof.lrat:
        push_wide(s, s.proof.deleted, identity)
        return
    _put_letter(s, ord("d"))
    for lit in lits[:size]:
        _put_number(s, name_of(s, lit))
    _end_line(s)


def flush_proof(s: State) -> None:
    if s.proof.size:
        s.host.write(s.host.engine, s.proof.buffer, s.proof.size)
        s.proof.size = 0


def _write_deleted_ids(s: State) -> None:
    if not s.proof.binary:
        _put_number(s, s.proof.last_id - 1)
    _put_letter(s, ord("d"))
    for identity in s.proof.deleted.data[: s.proof.deleted.size]:
        _put_number(s, identity)
    s.proof.deleted.size = 0
    _end_line(s)


def _end_line(s: State) -> None:
    _put_number(s, 0)
    if not s.proof.binary:
        s.proof.buffer[s.proof.size - 1] = ord("\n")


def _room(s: State) -> cython.p_uchar:
    if not s.proof.buffer:
        s.proof.buffer = cython.cast(cython.p_uchar, resize(s, cython.NULL, BUFFER_SIZE))
    if s.proof.size > BUFFER_SIZE - LONGEST_NUMBER:
        flush_proof(s)
    return s.proof.buffer + s.proof.size


def _put_letter(s: State, letter: u8) -> None:
    out = _room(s)
    out[0], out[1] = letter, ord(" ")
    s.proof.size += 1 if s.proof.binary else 2


def _put_number(s: State, number: i64) -> None:
    out = _room(s)
    s.proof.size += _varint(out, number) if s.proof.binary else _decimal(out, number)


def _varint(out: cython.p_uchar, number: i64) -> i64:
    rest: u64 = 2 * number if number >= 0 else 1 - 2 * number
    length = 0
    while rest > 127:
        out[length] = rest & 127 | 128
        length += 1
        rest >>= 7
    out[length] = rest
    return length + 1


def _decimal(out: cython.p_uchar, number: i64) -> i64:
    rest: u64 = number if number >= 0 else -number
    out[0] = ord("-")
    length: i64 = 1 + (number < 0)
    bound: u64 = 10
    while bound <= rest:
        length += 1
        bound *= 10
    out[length] = ord(" ")
    place = length - 1
    while rest >= 10:
        out[place] = ord("0") + rest % 10
        rest //= 10
        place -= 1
    out[place] = ord("0") + rest
    return length + 1
