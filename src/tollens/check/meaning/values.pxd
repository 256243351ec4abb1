cimport cython

cdef enum:
    BOOL, INT, SYMBOL, BITS, LIST, RANGE, OBJECT
cdef enum:
    SMALL = 32768

cdef list[Value] _TRUTHS, _SMALL


@cython.final
cdef class Value:
    cdef int kind
    cdef readonly bint varies, defined, ragged
    cdef Py_ssize_t width, small, origin
    cdef object number, last
    cdef list[Value] stored
    cdef Value axis
    cdef dict positions

    cdef bint is_scalar(self) noexcept
    cdef bint is_true(self)
    cdef list[Value] elements(self)
    cdef list[Value] members(self)
    cdef list[Value] matching(self, Value other)
    cdef object size(self)
    cdef Value index_set(self)
    @cython.locals(place=Py_ssize_t)
    cdef Py_ssize_t position(self, Value index) except -2


@cython.final
cdef class Pile:
    cdef list[Value] values
    cdef bint flattens, varies, defined
    cdef Py_ssize_t width

    cdef int add(self, Value value) except -1


@cython.locals(value=Value)
cdef Value scalar(int kind, object number, Py_ssize_t width, bint varies, bint defined)
cdef Value truth(bint holds, bint varies)
cdef Value natural(Py_ssize_t number)
cdef Value numeric(object number, Py_ssize_t width, bint varies, bint defined)
cdef object wrapped(object number, Py_ssize_t width)
cdef Value collection(int kind, list[Value] items, Value axis)
cdef Value interval(object first, object last)
@cython.locals(empty=Pile)
cdef Pile pile(bint flattens)
cdef Value blend(Value chosen, Value other)
cdef Value blank(Value like)
cpdef Value from_data(object data)
cpdef object to_data(Value value)
cpdef bint is_constant(Value value)
