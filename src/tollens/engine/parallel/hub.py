# cython: infer_types=True, cdivision=True
"""Owns what the engines of a portfolio have in common: mailboxes, claims to work and the latest edition."""

import cython
from cython.cimports.cpython.pythread import PyThread_allocate_lock, PyThread_free_lock
from cython.cimports.libc.stdlib import calloc, free
from cython.cimports.tollens.engine.core.state import JOBS, Claims, Mailbox


@cython.cclass
class Hub:
    def __init__(self, engines: cython.int) -> None:
        self.exchange.size = engines
        self.exchange.boxes = cython.cast(cython.pointer[Mailbox], calloc(engines, cython.sizeof(Mailbox)))
        self.exchange.claims = cython.cast(cython.pointer[Claims], calloc(JOBS, cython.sizeof(Claims)))
        self.exchange.lock = PyThread_allocate_lock()
        if not self.exchange.boxes or not self.exchange.claims or not self.exchange.lock:
            raise MemoryError

    def __dealloc__(self) -> None:
        free(self.exchange.boxes)
        free(self.exchange.claims)
        free(self.exchange.edition.data)
        if self.exchange.lock:
            PyThread_free_lock(self.exchange.lock)
