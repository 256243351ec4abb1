# The C face of the table in options.py, which says what each means.

cdef struct Options:
    int minimize, shrink, bump_reasons, chrono, chrono_levels
    int restart, restart_margin, restart_period, reuse_trail
    int reduce, reduce_interval
    int stable, mode_interval, decay
    int phase, target, rephase, rephase_interval, walk, walk_effort, lucky
    int wander, wander_interval
    int simplify, patience, minimum_effort, first_probe, first_eliminate
    int probe_interval, substitute, failed, failed_effort, vivify, vivify_effort
    int congruence, sweep, sweep_effort, factor, factor_effort, factor_gain
    int eliminate, eliminate_interval, eliminate_effort, eliminate_bound, gates, subsume
    int reason_burst, reason_effort
    int share_glue, share_ticks
