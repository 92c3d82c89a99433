# The pseudo-variance of what an MMSE filter leaves of real symbols' ISI.

cdef float pseudo_share_of(const float* h, Py_ssize_t size, float weight, vec* space) noexcept nogil:
    """`weight` is variance / noise. `space` holds three rows of whole vectors, which end in zeros."""
    cdef Py_ssize_t k, tile, tiles = vectors(size)
    cdef float* passed = <float*> space
    cdef float* rest = <float*> (space + tiles)
    cdef float* mirrored = <float*> (space + 2 * tiles)
    cdef float power
    cdef vec gamma = splat(0), rests = splat(0), crossed = splat(0)
    for k in range(size):
        power = h[2 * k] * h[2 * k] + h[2 * k + 1] * h[2 * k + 1]
        rest[k] = 1 / (weight * power + 1)  # noise u
        passed[k] = power * rest[k]
    mirrored[0] = rest[0]
    for k in range(1, size):
        mirrored[k] = rest[size - k]
    for tile in range(tiles):
        gamma, rests = gamma + space[tile], rests + space[tiles + tile]
        crossed = crossed + space[tile] * space[2 * tiles + tile]
    return 1 - size * <double> lane_sum(crossed) / max(<double> lane_sum(gamma) * lane_sum(rests), 1e-300)


def pseudo_share(const float complex[:, ::1] gains, const float[::1] noise, const float[::1] variance):
    """E[ν²] / E|ν|² for the error ν of the filter h* u on each row, where u = 1 / (variance |h|² + noise).

    With γ = mean(|h|²u), E|ν|² is γ noise mean(u), and E[ν²] is that less noise mean(|h|² u[f] u[-f]).
    """
    cdef Py_ssize_t row, rows = gains.shape[0], size = gains.shape[1]
    require(noise.shape[0] == variance.shape[0] == rows and size > 0, "unequal shapes")
    result = np.empty((rows, 1), "f")
    cdef float[:, ::1] share = result
    cdef Scratch space = Scratch(3 * vectors(size))
    cdef unsigned flags
    memset(space.start, 0, 3 * vectors(size) * sizeof(vec))
    with nogil:
        flags = flush_denormals()
        for row in range(rows):
            share[row, 0] = pseudo_share_of(
                <const float*> &gains[row, 0], size, variance[row] / noise[row], space.start
            )
        restore_flags(flags)
    return result
