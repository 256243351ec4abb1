# Everything that one engine knows. Nothing is global.
#
# Variables are numbered from 1 in the order in which they are first seen. Variable v has the literals 2v and
# 2v + 1 (negative), so `lit ^ 1` negates and `lit >> 1` is the variable. 0 is no variable, literal or clause.
# A field declared as an array of one is passed to functions by reference.

from cpython.pythread cimport PyThread_type_lock
from libc.setjmp cimport jmp_buf

from tollens.engine.options cimport Options
from tollens.engine.core.statistics cimport Statistics

ctypedef unsigned char u8
ctypedef unsigned int u32
ctypedef long long i64
ctypedef unsigned long long u64
ctypedef unsigned int Var
ctypedef unsigned int Lit
ctypedef Lit* Lits
ctypedef unsigned int Ref  # where a clause starts in the arena, in words
ctypedef signed char Value  # 1 true, -1 false, 0 unassigned

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void*) noexcept nogil

cdef enum:  # State.status
    UNKNOWN
    SATISFIABLE
    UNSATISFIABLE

cdef enum:  # Variable.status
    ACTIVE
    FIXED  # assigned at level 0
    ELIMINATED  # in no clause; its old clauses are on the extension stack

cdef enum:  # Clause.glue and Clause.used
    IRREDUNDANT = 0
    MAX_GLUE = 255
    JUST_USED = 31

cdef struct StackFields:
    u32* data
    i64 size, capacity
ctypedef StackFields* Stack

cdef struct WideStackFields:
    u64* data
    i64 size, capacity
ctypedef WideStackFields* WideStack

# Every clause of two or more literals lives in the arena, and so has a proof identity: with LRAT, the two words
# before its header. The search reads a binary clause from its watches and `Assignment.other` alone.
cdef struct ClauseFields:
    int size
    int searched  # where the last search for a new watch ended
    u8 glue  # IRREDUNDANT for a clause that the formula needs
    u8 used  # JUST_USED when it takes part in a conflict, one less after each reduction
    u8 garbage  # still true, and still in the proof, until it is collected
    u8 tried  # by vivification, in its current pass over the clauses
    Lit lits[2]  # and onwards; the first two are watched
ctypedef ClauseFields* Clause

cdef struct Watch:
    Lit blocker  # another literal of the clause: while it is true the clause need not be read
    u32 tag  # 2 * ref, plus 1 if the clause is binary

cdef struct WatchesFields:
    Watch* data
    int size, capacity
ctypedef WatchesFields* Watches

cdef struct Assignment:
    int level
    int position  # on the trail
    Ref reason  # 0 for a decision, and at level 0. In the search it may be unexplained: see reasoners/reasons.pxd
    Lit other  # the false literal of a binary reason

cdef struct Variable:
    int name  # the user's number, or negative if the engine made the variable
    Lit replacement  # an equal literal that has taken the place of the positive one, or 0
    u8 status
    u8 frozen  # never to be eliminated
    u8 projected  # tells solutions apart in an enumeration
    u8 pending  # a bit for each simplifier that has yet to look at the variable as it now occurs

cdef enum:  # Variable.pending
    TO_ELIMINATE = 1
    TO_SUBSUME = 2
    TO_PROBE = 4
    TO_SWEEP = 8
    TO_FACTOR = 16
    TO_ALL = 31

cdef struct Phases:
    Value saved, target, best, preferred

cdef struct Level:
    Lit decision
    int start  # on the trail
    int count  # of the learnt clause's literals; 0 outside conflict analysis
    i64 stamp  # for counting glue

cdef struct Link:
    Var older, newer
    u32 stamp

cdef struct Queue:
    Link* links  # a ring through the active variables and 0, which is both oldest and newest
    Var cursor  # every newer variable is assigned
    u32 clock

cdef struct Heap:
    double* scores
    int* places  # in `tree`; 0 if absent
    Var* tree  # from index 1; in stable mode it holds every active, unassigned variable
    int size
    double increment

cdef struct Average:
    double value, biased, decay

cdef struct Mode:
    Average fast_glue, slow_glue, decision_rate
    i64 uses[MAX_GLUE + 1]  # how often clauses of each glue took part in a conflict
    int tier1, tier2

cdef struct Delay:  # a technique that found nothing sits out more and more turns
    int length, left

cdef struct Effort:
    i64 search_ticks  # when the technique last ran
    Delay delay[1]

cdef struct Schedule:
    i64 restart, reduce, rephase, probe, eliminate, wander  # conflict counts at which each is next due
    i64 mode_end, mode_start  # in conflicts or ticks: see modes.py
    i64 wander_end
    i64 share  # in ticks
    i64 luby_u, luby_v
    i64 decisions  # at the last conflict
    i64 tidy_fixed, tidy_ticks  # when fixed literals were last removed from the clauses
    int sweeps_completed, probes_completed  # passes over all the variables
    int growth  # how many clauses an elimination may add at present
    Delay bump_reasons[1]
    Effort walk[1]
    Effort failed[1]
    Effort vivify[1]
    Effort congruence[1]
    Effort sweep[1]
    Effort factor[1]
    Effort probing[1]
    Effort elimination[1]

cdef struct Proof:
    bint on, lrat, binary
    u8* buffer
    i64 size
    u64 last_id
    u64* units  # by variable, the identity of the unit clause that fixed it
    Value* values  # by literal, all 0 between steps
    int last_name
    WideStackFields hints[1]
    WideStackFields deleted[1]
    StackFields cited[1]
    StackFields marked[1]
    StackFields path[1]

cdef struct Block:
    Block* previous
    Block* next

cdef struct Host:  # the Python side; both calls take the GIL
    void* engine
    void (*attend)(void*) noexcept nogil  # to signals and progress
    void (*write)(void*, u8*, i64) noexcept nogil  # a piece of the proof
    double deadline, next_visit
    i64 next_poll, conflict_limit
    i64 stall_ticks, stall_conflicts  # a search that has passed both has stalled, and returns
    bint interrupted

cdef enum:
    MAILBOX_WORDS = 1 << 18
    TWINS = MAX_GLUE + 1  # heads a message in place of a glue
    CLAIMS = 1 << 22  # names that are further apart share a claim, which costs at most a finding

cdef enum:  # the jobs that the engines of a portfolio divide between them
    SWEEPING
    PROBING
    JOBS

cdef struct Claims:
    u8 stamps[CLAIMS]  # by name: the last pass in which some engine took the variable

cdef struct Mailbox:
    i64 size
    u32 words[MAILBOX_WORDS]

cdef struct Edition:  # the formula as the lead of a portfolio last simplified it, in the lead's numbering
    i64 number  # from 1
    i64 added  # how many of the user's clauses it covers
    Var size
    i64 clause_words, extension_words
    u8* data  # the variables, then each clause as its size and its literals, then the extension stack

cdef struct Exchange:  # the only memory that the engines of a portfolio have in common
    PyThread_type_lock lock
    int size
    Mailbox* boxes
    Claims* claims  # by job
    Edition edition

cdef enum:
    SEATS = 8

cdef struct Door:  # to the reasoners
    void* seats[SEATS]  # each a Reasoner, which the Engine keeps alive
    int size
    int lowest_level  # that the search has gone back to since they were last told
    bint consulting
    Ref conflict  # that one of them has just found
    StackFields clause[1]  # that one of them is giving
    i64 unlisted  # words that their reasons take in the arena
    StackFields axioms[1]  # with a proof: all their clauses, by name and each ended by 0
    StackFields authors[1]  # and the seat behind each

cdef struct StateFields:
    Value* values  # by literal
    WatchesFields* watches  # by literal: the clauses to visit when it becomes false
    Assignment* assigned
    StackFields arena[1]
    # Levels along the trail need not ascend: after a chronological backtrack a literal has its reason's level.
    Lit* trail
    int trail_size, propagated
    int level
    Level* levels
    WideStackFields visits[1]  # room for propagation's batch
    Ref ignored  # propagation passes over this clause

    int status
    bint refuted  # the clauses alone are unsatisfiable
    bint stopped  # by a limit, an interrupt or an exception
    bint stable  # the mode
    bint probing  # assignments are experiments, and leave the phases alone
    bint guided  # the user has stated preferred phases

    Var size, capacity  # variables are 1 to size - 1
    Variable* variables
    Phases* phases
    int target_size, best_size
    Var* slots  # a hash table from names to variables
    u32 slot_mask
    int highest_name
    bint revived  # an eliminated variable is in use again: its clauses must come back before a search
    int unused  # how many variables are ELIMINATED

    StackFields clauses[1]  # every Ref, ascending
    i64 watched  # how many of them are in the watch lists
    Watch* pool  # that watch lists are cut from
    WideStackFields chunks[1]  # more such blocks, for when the pool has run out
    Watch* spare
    i64 pool_size, chunks_size, spare_size
    bint listed  # some list may have entries
    StackFields extension[1]

    Queue queue
    Heap heap
    Mode modes[2]
    Schedule due

    int* given  # the literals of the call in progress, as the user wrote them
    i64 given_size
    StackFields assumptions[1]  # assumption i is the decision of level i + 1
    i64 levels_capacity
    StackFields core[1]
    Value* model  # by literal
    Var model_size  # 0 if there is no model
    bint extended  # the model has values for eliminated variables
    StackFields branches[1]  # in an enumeration: the assumptions whose negation is yet to be explored
    i64 found

    Door door

    Exchange* exchange  # NULL outside a portfolio
    int place  # of this engine's mailbox; the lead has 0
    i64 edition  # the last that it has looked at
    StackFields outbox[1]
    StackFields inbox[1]

    # Scratch space, empty or zero between uses
    u8* seen  # by variable
    u8* marks  # by literal
    StackFields lemma[1]
    StackFields analyzed[1]
    StackFields visited[1]
    StackFields work[1]
    WideStackFields keys[1]
    WideStackFields sorted[1]
    i64 stamp

    u64 random
    Options options
    Statistics stats
    Proof proof
    Host host
    StateFields* inner  # the small engine that sweeping uses
    StateFields* owner  # of the memory: the outermost engine
    Block blocks
    jmp_buf escape
ctypedef StateFields* State
ctypedef void (*Action)(State) noexcept nogil


cdef inline Clause clause_at(State s, Ref ref) noexcept nogil:
    # Adding a clause may move the arena: keep the Ref, not the pointer.
    return <Clause>(s.arena.data + ref)

cdef inline int level_of(State s, Lit lit) noexcept nogil:
    return s.assigned[lit >> 1].level

cdef inline bint is_fixed(State s, Lit lit) noexcept nogil:
    return s.variables[lit >> 1].status == FIXED

cdef inline bint is_active(State s, Lit lit) noexcept nogil:
    return s.variables[lit >> 1].status == ACTIVE

cdef inline Value sign_of(Lit lit) noexcept nogil:
    return 1 - 2 * <int>(lit & 1)

cdef inline int name_of(State s, Lit lit) noexcept nogil:
    return abs(s.variables[lit >> 1].name) * sign_of(lit)

cdef inline bint is_satisfied(State s, Clause clause) noexcept nogil:
    cdef Lit lit
    for lit in clause.lits[:clause.size]:
        if s.values[lit] > 0:
            return True
    return False

cdef inline void set_marks(State s, Clause clause, bint mark) noexcept nogil:
    cdef Lit lit
    for lit in clause.lits[:clause.size]:
        s.marks[lit] = mark

cdef inline Lit other_literal(Clause binary, Lit lit) noexcept nogil:
    return binary.lits[0] ^ binary.lits[1] ^ lit

cdef inline Mode* mode_of(State s) noexcept nogil:
    return &s.modes[<int>s.stable]

cdef inline u32 random_below(State s, u32 bound) noexcept nogil:
    s.random = s.random * 6364136223846793005ULL + 1442695040888963407ULL  # Knuth's MMIX generator
    return ((s.random >> 32) * bound) >> 32
