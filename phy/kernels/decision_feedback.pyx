# The symbol-by-symbol loop of a decision-feedback equalizer.

def feed_back_decisions(
    const double complex[:, ::1] forward, const double complex[:, ::1] taps,
    const double complex[:, ::1] guesses, Py_ssize_t start, Py_ssize_t stop, double complex point,
):
    """output[m] = forward[m] - sum over k of taps[k-1] decision[m-k], for m in start .. stop-1.

    A decision is `point` with the signs of the output. Blocks are cyclic: `guesses` stands in for the
    symbols that are not decided yet.
    """
    cdef Py_ssize_t row, m, k, rows = forward.shape[0], size = forward.shape[1], reach = taps.shape[1]
    require(taps.shape[0] == guesses.shape[0] == rows and guesses.shape[1] == size, "unequal shapes")
    require(reach < size and 0 <= start <= stop <= size, "a range outside the block")
    result = np.zeros((rows, size), np.complex128)
    cdef double complex[:, ::1] output = result
    cdef double complex[::1] decided = np.empty(reach + size, np.complex128)
    cdef double complex value
    with nogil:
        for row in range(rows):
            for m in range(reach + size):
                decided[m] = guesses[row, (m + size - reach) % size]
            for m in range(start, stop):
                value = forward[row, m]
                for k in range(reach):
                    value = value - taps[row, k] * decided[reach + m - 1 - k]
                output[row, m] = value
                decided[reach + m].real = point.real if value.real >= 0 else -point.real
                decided[reach + m].imag = point.imag if value.imag >= 0 else -point.imag
    return result
