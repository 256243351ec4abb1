# Variable v has the literals 2v and 2v + 1 (negative). Variable 0 is the constant true.

cimport cython

ctypedef int Lit
ctypedef Lit* Lits
ctypedef signed char Value  # 1 true, -1 false, 0 unassigned
ctypedef unsigned long long u64

cdef enum:
    TRUE_LIT = 0
    FALSE_LIT = 1

cdef enum:  # frames with a meaning of their own
    TEMPORARY = -1  # the clause holds for the question in hand
    EVERY_FRAME = 1 << 30
    GATES_ALONE = EVERY_FRAME + 1  # it follows from the gates' definitions

cdef struct ClauseFields:
    int size
    int frame  # it holds in this frame and in those below
    int stamp  # for the use of whoever added it
    Lit lits[2]  # and onwards. The first two are watched, and are FALSE_LIT where the clause is shorter.
ctypedef ClauseFields* Clause

cdef struct Watch:
    Clause clause
    Lit blocker
    int frame

cdef struct Watches:
    Watch* data
    int size, capacity

cdef void* zeroed(object owner, size_t count, size_t item) except NULL
cdef void* resized(void* data, size_t size) except NULL nogil


@cython.final
cdef class Store:
    cdef int literals
    cdef Watches* watches

    cdef Clause add(self, Lits lits, int size, int frame) except NULL nogil
    cdef void remove(self, Clause clause) noexcept nogil
    cdef void move(self, Clause clause, int frame) noexcept nogil


cdef inline int append(Watches* watches, Clause clause, Lit blocker, int frame) except -1 nogil:
    if watches.size == watches.capacity:
        watches.data = <Watch*>resized(watches.data, (2 * watches.size + 4) * sizeof(Watch))
        watches.capacity = 2 * watches.size + 4
    watches.data[watches.size] = Watch(clause, blocker, frame)
    watches.size += 1
    return 0
