# Sums over many bits or bins, for EXIT charts and importance sampling. Their callers' docstrings state them.

def lost_information(const float[::1] llr, const uint8_t[::1] bits):
    """Σ ln(1 + exp(-sL)), where s is +1 for a bit 0."""
    cdef Py_ssize_t part, k, tile, left, count = llr.shape[0]
    require(bits.shape[0] == count, "unequal shapes")
    cdef float against[32 * LANES]  # short enough for a sum in float32
    cdef vec x, nats
    cdef double total = 0
    with nogil:
        for part in range((count + 32 * LANES - 1) // (32 * LANES)):
            left, nats = min(count - part * 32 * LANES, <Py_ssize_t> 32 * LANES), splat(0)
            for k in range(left):
                against[k] = llr[part * 32 * LANES + k] * <float> (2 * bits[part * 32 * LANES + k] - 1)
            for tile in range(vectors(left)):
                x = load(against + tile * LANES, left - tile * LANES, -20)
                nats = nats + larger(x, splat(0))
                nats = nats + logarithm(splat(1) + exponential(-smaller(magnitude(x), splat(20))))
            total += lane_sum(nats)
    return total


def output_snrs(const float[:, ::1] powers, float noise, const float[::1] variances):
    """(variances, rows): Σ p u / (noise Σ u) over each row's powers p, where u = 1 / (p variance + noise)."""
    cdef Py_ssize_t row, at, tile, width = powers.shape[1]
    require(width > 0, "no bins")
    result = np.empty((variances.shape[0], powers.shape[0]), np.float32)
    cdef float[:, ::1] snr = result
    cdef float ones[LANES]
    cdef vec power, inverse, passed, rest
    store(ones, LANES, splat(1))
    with nogil:
        for row in range(powers.shape[0]):
            for at in range(variances.shape[0]):
                passed = rest = splat(0)
                for tile in range(vectors(width)):
                    power = load(&powers[row, tile * LANES], width - tile * LANES, 0)
                    inverse = load(ones, width - tile * LANES, 0)
                    inverse = inverse / (power * splat(variances[at]) + splat(noise))
                    passed, rest = passed + power * inverse, rest + inverse
                snr[at, row] = lane_sum(passed) / (noise * lane_sum(rest))
    return result


def linear_errors(const float complex[:, ::1] gains, const float[::1] noise):
    """The mean of noise / (|gain|² + noise) over each row."""
    cdef Py_ssize_t row, tile, width = gains.shape[1]
    require(width > 0 and noise.shape[0] == gains.shape[0], "unequal shapes")
    result = np.empty(gains.shape[0], np.float32)
    cdef float[::1] error = result
    cdef float ones[LANES]
    cdef Cvec h
    cdef vec total
    store(ones, LANES, splat(1))
    with nogil:
        for row in range(gains.shape[0]):
            total = splat(0)
            for tile in range(vectors(width)):
                h = load_samples(<const float*> &gains[row, tile * LANES], width - tile * LANES, True)
                h.re = h.re * h.re + h.im * h.im + splat(noise[row])
                total = total + load(ones, width - tile * LANES, 0) * splat(noise[row]) / h.re
            error[row] = lane_sum(total) / width
    return result
