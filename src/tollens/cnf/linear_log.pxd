# The records in which the linear reasoner is given its system, and in which it tells its checker what it did.
# Each is a run of 64-bit words that starts with its kind. A view is twice a column, plus 1 for its negation.
# Each record that states a constraint makes a row. Rows are numbered from 1, in the order of their records.

ctypedef long long i64

cpdef enum Record:
    COLUMN  # low, high
    RUNG  # view, bound, literal: the literal is true exactly when the view is at least the bound
    ROW  # bound, n, then n pairs of a view and a positive coefficient: their sum is at most the bound
    IDLE_ROW  # likewise, for a row that the clauses propagate
    RESOURCE  # n, whether it is unary, the capacity, then n times a start, a duration and a need. Each amount is
    #           a view and what is added to it. At no instant do the tasks that run need more than the capacity
    CIRCUIT  # n, then n * n views of 0 or 1, or -1 for no arc. The arcs that are 1 form one cycle through all
    OPPOSITE  # row, row: the two make an equation. A hint for the linear program
    OBJECTIVE  # row, view: the row keeps the view from being below the cost. Also a hint
    SUM  # n, then n pairs of a row and a positive multiplier: the row that they add up to
    CUT  # divisor, scale, n, n pairs of a row and a multiplier, m, m pairs of a view and its bound: see cuts.py
    SUBTOUR  # circuit, n, then n arcs by their places: fewer of them are 1 than they have vertices
    WINDOW  # resource, start, end: the tasks do not need more than there is between the two
    ROOT  # the next lemma defines a new variable as "all these literals are true". Later lemmas take it as a premise
    FACT  # row, view, bound: given those literals, the row keeps the view from being below the bound
    LEMMA  # n, then n steps like a FACT's, the last first. A step with the view -1 says that the row fails

cdef extern from *:
    const long long MOST_MAGNITUDE "(1LL << 62)"  # of a row's bound and its terms together, so that no sum overflows
