# From LLRs to the mean and variance of symbols.

def soft_bits(const float[:, ::1] llr, float amplitude):
    """amplitude * tanh(L/2) for every LLR, and the mean of 1 - tanh²(L/2) in each row.

    The variance is formed as 4e / (1 + e)² with e = exp(-|L|), which stays accurate when it is tiny.
    """
    cdef Py_ssize_t row, tile, at, width = llr.shape[1]
    result = np.empty((llr.shape[0], width), np.float32), np.empty(llr.shape[0], np.float32)
    cdef float[:, ::1] soft = result[0]
    cdef float[::1] variance = result[1]
    cdef const float* source
    cdef float* target
    cdef vec value, e, share, total
    with nogil:
        for row in range(llr.shape[0]):
            source, target, total = &llr[row, 0], &soft[row, 0], splat(0)
            for tile in range((width + LANES - 1) // LANES):
                at = tile * LANES
                value = load(source + at, width - at, 60)
                e = exponential(-smaller(magnitude(value), splat(60)))
                share = splat(1) / (splat(1) + e)
                total = total + e * share * share
                store(target + at, width - at, flip_by((splat(1) - e) * share * splat(amplitude), value))
            variance[row] = 4 * lane_sum(total) / width
    return result
