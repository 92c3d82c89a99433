# The per-bin filter of FD/SC-MMSE. Symbols follow Okada, Ibi and Sampei, Eqs. 9-14.

cdef struct Bins:  # rows of interleaved complex numbers, so every real quantity below is held twice
    const float* received
    const float* gains
    const float* soft
    float* output


cdef inline void filter_tile(
    Bins bins, Py_ssize_t at, long left, vec noise, vec variance, vec* gamma, vec* rest
) noexcept nogil:
    """Writes Φ r̃, and adds to the sums of ΦΘ and of 1 / (|Θ|²Δ + N0)."""
    cdef float ones[LANES]
    store(ones, LANES, splat(1))
    cdef vec gain = load(bins.gains + at, left, 0)
    cdef vec power = gain * gain + swap_pairs(gain * gain)
    cdef vec inverse = load(ones, left, 0) / (power * variance + noise)  # Eq. 10
    cdef vec matched = times_conjugate(load(bins.received + at, left, 0), gain)
    store(bins.output + at, left, inverse * (matched - power * load(bins.soft + at, left, 0)))  # Eq. 14
    gamma[0] = gamma[0] + power * inverse  # Eq. 11
    rest[0] = rest[0] + inverse


cdef void mmse_block(Bins bins, Py_ssize_t width, float noise, float variance) noexcept nogil:
    cdef vec gammas = splat(0), rests = splat(0)
    cdef Py_ssize_t tile, k, left = width % LANES
    for tile in range(width // LANES):
        filter_tile(bins, tile * LANES, LANES, splat(noise), splat(variance), &gammas, &rests)
    if left:
        filter_tile(bins, width - left, left, splat(noise), splat(variance), &gammas, &rests)
    cdef float gamma = lane_sum(gammas) / width
    # 1 - γΔ is the mean of N0 / (|Θ|²Δ + N0): no cancellation at high SNR.
    cdef float scale = width / (lane_sum(rests) * noise)
    for k in range(width):
        bins.output[k] = (gamma * bins.soft[k] + bins.output[k]) * scale  # Eq. 9


def mmse_filter(
    const float complex[:, ::1] received, const float complex[:, ::1] gains,
    const float complex[:, ::1] soft, const float[::1] noise, const float[::1] variance,
):
    """The spectrum of z / (1 - μ) = (γŝ + F^H Φ r̃) / (1 - γΔ), for blocks (rows) of spectra."""
    cdef Py_ssize_t row, rows = received.shape[0], bins = received.shape[1]
    require(gains.shape[0] == soft.shape[0] == noise.shape[0] == variance.shape[0] == rows, "unequal rows")
    require(gains.shape[1] == soft.shape[1] == bins > 0, "unequal blocks")
    result = np.empty((rows, bins), np.complex64)
    cdef float complex[:, ::1] output = result
    cdef Bins block
    cdef unsigned flags
    with nogil:
        flags = flush_denormals()
        for row in range(rows):
            block = Bins(
                <const float*> &received[row, 0], <const float*> &gains[row, 0], <const float*> &soft[row, 0],
                <float*> &output[row, 0],
            )
            mmse_block(block, 2 * bins, noise[row], variance[row])
        restore_flags(flags)
    return result
