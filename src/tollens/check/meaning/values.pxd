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
    cdef list[Value] candidates
    cdef list present
    cdef bint gapped
    cdef object among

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
    cdef list[Value] values, candidates
    cdef list present
    cdef bint flattens, varies, defined, sifts
    cdef Py_ssize_t width

    @cython.locals(item=Value)
    cdef int add(self, Value value) except -1
    cdef int leave_out(self, Pile other) except -1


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
cdef Value some_of(list[Value] candidates, list present, bint gapped)
cdef list[Value] slots(Value row)
@cython.locals(like=Value, item=Value)
cdef Value packed(Value row)
@cython.locals(whole=Value)
cdef Value part_of(Value result, list[Value] wholes)
cdef Value listed(Value value)
cdef Value characters(Value symbol)
cdef object key_of(Value value)
cdef object might_be(Value symbol)
cdef Value blend(Value chosen, Value other)
cdef Value blank(Value like)
cpdef Value from_data(object data)
cpdef object to_data(Value value)
cpdef bint is_constant(Value value)
