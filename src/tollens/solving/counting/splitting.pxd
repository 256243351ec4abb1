cimport cython

from tollens.circuit.ints cimport Ints
from tollens.solving.counting.cache cimport Key
from tollens.solving.counting.propagation cimport Propagator, Row, i64, u64

cdef extern from *:
    int trailing_zeros "__builtin_ctzll" (u64 word) noexcept

cdef struct Component:
    int first_variable, variables  # a stretch of `Splitter.variables`
    int first_constraint, constraints
    Key key

cdef struct Member:
    int parent  # in a union-find forest whose roots are the least variables
    int component, rank
    int occurrences  # in the constraints that are left
    int kind  # 0 if it is hidden; the same for variables that weigh the same


@cython.final
cdef class Splitter:
    cdef Propagator p
    cdef list memory
    cdef int* variables
    cdef Ints constraints  # the place of a clause, or the complement of a row's index
    cdef Member* members
    cdef Component* components  # a stack
    cdef int size, capacity
    cdef Key* codes  # by the rank of a variable and its sign
    cdef u64* present
    cdef int* ascending
    cdef int* residue
    cdef int settled  # how many variables the last split left in no component; they come first

    cdef bint split(self, Component whole) except -1
    cdef int join_constraints(self, Component* whole) noexcept
    cdef int group_variables(self, Component* whole) except -1
    cdef bint sign_constraints(self, int end) noexcept
    cdef bint sign_row(self, Row* row, Key* key) noexcept
    cdef void arrange(self, Component* whole, int first, int end) noexcept


cdef inline u64 mixed(u64 word) noexcept:
    """The finaliser of SplitMix64."""
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9ULL
    word = (word ^ word >> 27) * 0x94D049BB133111EBULL
    return word ^ word >> 31

cdef inline void absorb(Key* into, Key key, u64 salt) noexcept:
    """Add a key to a multiset of them."""
    into.low += mixed(key.low + salt)
    into.high += mixed(key.high + salt)

cdef inline Key* code_of(Splitter splitter, int literal) noexcept:
    return splitter.codes + 2 * splitter.members[literal >> 1].rank + (literal & 1)

cdef inline int root_of(Member* members, int variable) noexcept:
    while members[variable].parent != variable:
        members[variable].parent = members[members[variable].parent].parent
        variable = members[variable].parent
    return variable

cdef inline int joined(Member* members, int root, int variable) noexcept:
    """The root of both trees, once they are one. A `root` of 0 is none."""
    members[variable].occurrences += 1
    variable = root_of(members, variable)
    if not root:
        return variable
    members[max(root, variable)].parent = min(root, variable)
    return min(root, variable)
