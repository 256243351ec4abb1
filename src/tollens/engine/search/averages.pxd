from tollens.engine.core.state cimport Average

cimport cython

cdef inline void update_average(Average* average, double sample, double weight) noexcept nogil:
    # An exponential moving average, corrected for its start at 0 as in Adam (Kingma and Ba 2015).
    average.biased += weight * (sample - average.biased)
    average.decay += weight * (1 - average.decay)
    with cython.cdivision(True):
        average.value = average.biased / average.decay
