from tollens.solving.counting.propagation cimport i64
from tollens.solving.counting.splitting cimport Component

cdef struct Frame:
    Component component
    int pivot, literal  # the rank of the variable that it branches on, and the literal that is tried
    bint is_second  # of its two branches
    int first_part, next_part  # of this branch, on the splitter's stack
    bint has_work  # whether a part of this branch has been counted
    bint is_unconfirmed  # whether one was counted before the others were known to have solutions
    i64 opened, learnt_uses  # the cache's clock and the propagator's figure, when the branch began
