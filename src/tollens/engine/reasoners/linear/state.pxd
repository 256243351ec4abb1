# Everything that the linear reasoner knows. A view is a column or its negation, so only lower bounds are needed.

from libc.stdlib cimport qsort

from tollens.engine.core.state cimport Lit, State, i64, u32
from tollens.engine.reasoners.pool cimport Pool, WordsFields

ctypedef int View  # 2 * column, plus 1 if negated

cdef enum:
    NO_VIEW = -1
    NO_CHANGE = -1

cdef enum:  # tokens. A higher one is the number of a link
    ROW_FAILS
    BOUNDS_CROSS
    NEW_ROOT
    FIRST_LINK

cdef struct Term:
    i64 coefficient
    View view

cdef struct Amount:
    i64 view, added

cdef struct Task:
    Amount start, duration, need

cdef enum:  # Row.kind
    INEQUALITY  # the sum of the terms is at most the bound
    CUMULATIVE  # a resource, whose words are its capacity and its tasks
    UNARY  # likewise
    CYCLE  # a circuit, whose words are the views of its arcs
    PEAK  # tasks that run throughout a window of a resource leave no room for one more. Its words are the window
    ENERGY  # likewise, for the work that tasks must do within the window

cdef struct RowFields:
    int kind
    i64 bound
    i64 widest  # no term can rise by more than this, so with as much slack nothing follows
    i64 magnitude
    int size  # terms, tasks or vertices
    int number  # in the log; 0 for a sum that has not been needed there yet
    Lit condition  # without which it says nothing, or 0
    bint queued
    bint relaxed  # it is in the linear program
    bint idle  # the clauses propagate it
    bint lasting
    bint advised  # it is a sum that the linear program proposed
    RowFields* opposite  # with which it makes an equation. For a window, its resource
    i64* words  # for a row that was derived, its record in the log
    int words_size
    Term terms[1]  # and onwards
ctypedef RowFields* Row

cdef struct Watcher:
    Row row
    Lit condition  # the row's

cdef struct Link:  # the literal is true exactly when the view is at least the bound
    i64 bound
    View view
    Lit lit
    int next  # of the same literal, or 0

cdef struct Rung:
    i64 bound
    Lit lit
    int link

cdef struct ViewFields:
    i64 root  # the lower bound at level 0
    i64 cited  # in the present explanation, literals give this much
    int latest  # change
    int rungs_size, watchers_size
    bint favoured  # a solution takes the column at this view's upper bound, as that is the cheaper
    bint eager  # each bound that it is given gets a literal, so that lemmas can speak of it
    int raised  # how often in the present turn, if `raised_at` is within that
    i64 raised_at
    Row raised_by  # if that row lasts
    Rung* rungs  # ascending
    Watcher* watchers  # the rows that it is a term of

cdef struct Change:  # of a lower bound, above level 0
    i64 bound
    i64 needed  # how much of it the present explanation needs, if `wanted`
    Row row  # the cause; NULL if that is a literal
    View view
    int previous  # of the same view
    bint wanted

cdef struct Frame:  # how things stood before the first work at a level
    int level, read, changes, local_rows

cdef struct Ranked:
    i64 key
    int item

cdef struct LinearFields:
    State s
    Pool pool
    u32 seat

    int views_size
    i64* lower  # by view
    ViewFields* views
    int links_size
    Link* links
    int* first_links  # by literal
    Lit linked_size

    int rows_size, local_size, given_size, globals_size
    Row* rows  # the inequalities that last
    Row* given  # by number, from 0
    Row* globals  # the resources and circuits
    i64 grain  # of time
    Row objective_row
    View objective
    Row* local_rows  # those that go with the present branch

    int read  # how much of the engine's trail has been
    int changes_size, frames_size
    Change* changes
    Frame* frames
    int queue_start, queue_end
    Row* queue
    bint behind  # a limit has left rows in the queue
    i64 raises, turn  # how many bounds have been raised, in all and before the present turn
    View creeping  # one that has been raised again and again, or NO_VIEW

    Row failed_row  # what the token of a conflict is about
    View crossed
    int heap_size
    int* heap  # the changes that an explanation has yet to explain, the latest on top
    Ranked* ranked
    WordsFields cited[1]  # the views that have `cited` set
    i64 advice_taken  # how often an advised row was part of an explanation

    i64* totals  # by column, while rows are added up; otherwise 0
    WordsFields touched[1]
    WordsFields recipe[1]
    Row* chain
    double* factors
    i64* scratch

    WordsFields log[1]
    WordsFields steps[1]
    int numbered  # rows in the log
    Lit root  # stands for the literals that the root bounds rest on
    int root_start  # where on the trail the next such literals start
ctypedef LinearFields* Linear


cdef inline i64 upper_of(Linear l, View view) noexcept nogil:
    return -l.lower[view ^ 1]

cdef inline i64 least(Linear l, Amount amount) noexcept nogil:
    return l.lower[amount.view] + amount.added

cdef inline i64 most(Linear l, Amount amount) noexcept nogil:
    return amount.added - l.lower[amount.view ^ 1]

cdef inline Amount capacity_of(Row resource) noexcept nogil:
    return (<Amount*>resource.words)[0]

cdef inline Task* tasks_of(Row resource) noexcept nogil:
    return <Task*>(resource.words + 2)

cdef inline int rung_at(Linear l, View view, i64 bound) noexcept nogil:
    # The place of the first rung that is no lower than the bound.
    cdef Rung* rungs = l.views[view].rungs
    cdef int low = 0, high = l.views[view].rungs_size, middle
    while low < high:
        middle = (low + high) >> 1
        if rungs[middle].bound < bound:
            low = middle + 1
        else:
            high = middle
    return low

cdef inline i64 lower_before(Linear l, View view, int change) noexcept nogil:
    cdef int at = l.views[view].latest
    while at >= change:
        at = l.changes[at].previous
    return l.views[view].root if at == NO_CHANGE else l.changes[at].bound

cdef inline int _by_key(const void* one, const void* other) noexcept nogil:
    cdef Ranked* a = <Ranked*>one
    cdef Ranked* b = <Ranked*>other
    return (a.key > b.key) - (a.key < b.key) or a.item - b.item

cdef inline void sort_ranked(Ranked* ranked, int size) noexcept nogil:
    cdef int i, place
    cdef Ranked moving
    if size > 32:
        qsort(ranked, size, sizeof(Ranked), _by_key)
        return
    for i in range(1, size):
        moving, place = ranked[i], i
        while place and ranked[place - 1].key > moving.key:
            ranked[place] = ranked[place - 1]
            place -= 1
        ranked[place] = moving
