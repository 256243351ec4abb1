from tollens.engine.core.state cimport Exchange

cdef class Hub:
    cdef Exchange exchange
