from tollens.cnf.linear_log cimport i64

cdef struct Entry:  # what a number in the log stands for
    i64 kind
    i64* words
    i64 size
    i64 start, end  # of a window
