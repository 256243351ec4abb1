# The statistics table. `Engine.statistics()` is this struct as a dict.

cdef struct Statistics:
    # The formula as it stands
    long long variables  # ever seen, with those that the engine made
    long long active  # neither fixed nor eliminated
    long long fixed
    long long clauses  # irredundant
    long long learnt  # redundant
    long long added  # clauses given by the user

    # Search
    long long solves
    long long conflicts
    long long decisions
    long long propagations
    long long restarts
    long long reductions
    long long mode_switches
    long long rephasings
    long long wanderings  # bursts of random decisions
    long long flips  # by local search
    long long learnt_literals
    long long minimized  # literals
    long long shrunken  # literals
    long long reasons_bumped
    long long chronological  # backtracks by one level in place of a long jump
    long long lucky
    long long imported  # clauses from the other engines of a portfolio
    long long adopted  # simplified formulas, from the lead of a portfolio

    # Reasoners
    long long implied  # literals
    long long explained  # reasons, conflicts and lemmas that they gave as clauses

    # Simplification
    long long probings
    long long eliminations
    long long eliminated  # variables
    long long gates  # that spared an elimination some resolvents
    long long restored  # variables
    long long subsumed
    long long strengthened
    long long substituted  # variables
    long long failed  # literals
    long long vivified  # clauses
    long long congruent  # pairs of gates
    long long swept  # equivalences and units
    long long factored  # variables added

    # Effort: a tick is about one cache line touched
    long long ticks
    long long simplify_ticks  # the part of `ticks` spent outside the search
    long long reasoner_ticks  # the part of `ticks` spent in reasoners
