# The triangular product behind inter-block interference, which touches only L-1 samples.

cdef void hankel_row(
    const float* padded, const float* b, Py_ssize_t count, float* output
) noexcept nogil:
    """Two vectors of outputs at a time, so that four sums are in flight. `padded` ends in zeros."""
    cdef Py_ssize_t tile, at, p, width = 2 * count
    cdef vec first, second, real, imaginary
    cdef vec sums[4]
    for tile in range((width + 2 * LANES - 1) // (2 * LANES)):
        at = 2 * LANES * tile
        sums[0] = sums[1] = sums[2] = sums[3] = splat(0)
        for p in range(count - at // 2):
            first, second = load(padded + at + 2 * p, LANES, 0), load(padded + at + 2 * p + LANES, LANES, 0)
            real, imaginary = splat(b[2 * p]), splat(b[2 * p + 1])
            sums[0], sums[1] = sums[0] + first * real, sums[1] + first * imaginary
            sums[2], sums[3] = sums[2] + second * real, sums[3] + second * imaginary
        store(output + at, width - at, sums[0] + swap_pairs(sums[1]) * pairs(-1, 1))
        at += LANES
        if at < width:
            store(output + at, width - at, sums[2] + swap_pairs(sums[3]) * pairs(-1, 1))


def hankel_product(const float complex[:, ::1] a, const float complex[:, ::1] b):
    """output[i] = sum over p of a[i + p] b[p] in each row, with a taken as zero past its end."""
    cdef Py_ssize_t row, i, rows = a.shape[0], count = a.shape[1]
    require(b.shape[0] == rows and b.shape[1] == count > 0, "unequal shapes")
    result = np.empty((rows, count), np.complex64)
    cdef float complex[:, ::1] output = result
    cdef float complex[::1] padded = np.zeros(count + LANES, np.complex64)
    with nogil:
        for row in range(rows):
            for i in range(count):
                padded[i] = a[row, i]
            hankel_row(<float*> &padded[0], <const float*> &b[row, 0], count, <float*> &output[row, 0])
    return result
