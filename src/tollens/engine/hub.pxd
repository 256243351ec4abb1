from tollens.engine.state cimport Exchange

cdef class Hub:
    cdef Exchange exchange
