# The per-bin filter of FD/SC-MMSE. Symbols follow Okada, Ibi and Sampei, Eqs. 9-14.

cdef void mmse_block(
    const float* received, const float* gains, const float* soft, float noise, float variance,
    Py_ssize_t width, float* output,
) noexcept nogil:
    """Rows are `width` floats: interleaved complex bins, so every real quantity is held twice."""
    cdef vec gain, power, inverse, estimate, gamma = splat(0), rest = splat(0), present
    cdef Py_ssize_t tile, at, tiles = (width + LANES - 1) // LANES
    cdef float ones[LANES]
    store(ones, LANES, splat(1))
    for tile in range(tiles):
        at = tile * LANES
        gain, present = load(gains + at, width - at, 0), load(ones, width - at, 0)
        power = gain * gain + swap_pairs(gain * gain)
        inverse = present / (power * splat(variance) + splat(noise))  # Eq. 10
        gamma = gamma + power * inverse  # Eq. 11
        rest = rest + inverse
        store(output + at, width - at, inverse)
    gamma = splat(lane_sum(gamma) / width)
    # 1 - γΔ is the mean of N0 / (|Θ|²Δ + N0): no cancellation at high SNR.
    cdef vec scale = splat(width / (lane_sum(rest) * noise))
    for tile in range(tiles):
        at = tile * LANES
        gain, estimate = load(gains + at, width - at, 0), load(soft + at, width - at, 0)
        power = gain * gain + swap_pairs(gain * gain)
        inverse = load(output + at, width - at, 0)
        gain = times_conjugate(load(received + at, width - at, 0), gain) - power * estimate  # Θ* r̃, Eq. 14
        store(output + at, width - at, (gamma * estimate + inverse * gain) * scale)  # Eq. 9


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
    cdef unsigned flags
    with nogil:
        flags = flush_denormals()
        for row in range(rows):
            mmse_block(
                <const float*> &received[row, 0], <const float*> &gains[row, 0], <const float*> &soft[row, 0],
                noise[row], variance[row], 2 * bins, <float*> &output[row, 0],
            )
        restore_flags(flags)
    return result
