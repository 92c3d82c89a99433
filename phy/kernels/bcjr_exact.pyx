# BCJR in the log domain and float64: slow, and exact on any input.
from libc.math cimport exp, fabs, log, log1p

# Stand-ins for infinity that keep every sum and difference finite.
cdef double CERTAIN = 1e280
cdef double IMPOSSIBLE = -1e300


cdef inline double log_add(double a, double b) noexcept nogil:
    """Beyond a gap of 19, ln(1 + x) is x to the last digit of a sum near one."""
    cdef double gap = fabs(a - b)
    return max(a, b) + (0 if gap >= 40 else exp(-gap) if gap > 19 else log1p(exp(-gap)))


cdef inline void weigh_bits(const double* llr, int outputs, double* weights) noexcept nogil:
    """weights[2i + b] for value b of coded bit i. The likelier is zero, so a huge LLR costs no precision."""
    cdef int i
    for i in range(outputs):
        weights[2 * i], weights[2 * i + 1] = max(min(llr[i], 0), -CERTAIN), max(min(-llr[i], 0), -CERTAIN)


cdef inline double log_weight(const double* weights, int outputs, int label, int without) noexcept nogil:
    cdef double total = 0
    cdef int i
    for i in range(outputs):
        total += weights[2 * i + ((label >> i) & 1)] if i != without else 0
    return total


cdef inline void rescale(double* metrics, int states) noexcept nogil:
    cdef double best = IMPOSSIBLE
    cdef int s
    for s in range(states):
        best = max(best, metrics[s])
    for s in range(states):
        metrics[s] = max(metrics[s] - best, IMPOSSIBLE)


cdef inline double log_ratio(
    const double* through, const int[::1] labels, const double* weights, int outputs, int bit
) noexcept nogil:
    """Of the branches on which that bit of the label is 0 to those on which it is 1, less its own weight."""
    cdef double terms[2 * MOST_STATES]
    cdef double best[2]
    cdef double sums[2]
    cdef int side
    cdef Py_ssize_t branch
    best[0] = best[1] = IMPOSSIBLE
    sums[0] = sums[1] = 0
    for branch in range(labels.shape[0]):
        side = (labels[branch] >> bit) & 1
        terms[branch] = through[branch] + log_weight(weights, outputs, labels[branch], bit)
        best[side] = max(best[side], terms[branch])
    for branch in range(labels.shape[0]):
        side = (labels[branch] >> bit) & 1
        if terms[branch] - best[side] > -40:
            sums[side] += exp(terms[branch] - best[side]) if terms[branch] < best[side] else 1
    return best[0] - best[1] + log(max(sums[0], 1) / max(sums[1], 1))


cdef void exact_frame(
    const double[::1] llr, const int[::1] labels, int outputs, double[:, ::1] alpha,
    double[::1] info, double[::1] extrinsic,
) noexcept nogil:
    cdef int s, i, branch, states = labels.shape[0] // 2
    cdef Py_ssize_t k, steps = llr.shape[0] // outputs
    cdef double beta[MOST_STATES]
    cdef double earlier[MOST_STATES]
    cdef double weights[32]
    cdef double onward[2]
    cdef double through[2 * MOST_STATES]
    alpha[0, :] = IMPOSSIBLE
    alpha[0, 0] = 0
    for k in range(steps - 1):
        weigh_bits(&llr[k * outputs], outputs, weights)
        for s in range(states):
            for branch in range(2 * s, 2 * s + 2):
                onward[branch & 1] = (
                    alpha[k, branch & (states - 1)] + log_weight(weights, outputs, labels[branch], -1)
                )
            alpha[k + 1, s] = log_add(onward[0], onward[1])
        rescale(&alpha[k + 1, 0], states)

    for s in range(states):
        beta[s] = IMPOSSIBLE if s else 0
    for k in range(steps - 1, -1, -1):
        weigh_bits(&llr[k * outputs], outputs, weights)
        for s in range(states):
            for i in range(2):
                branch = s + i * states
                onward[i] = beta[branch >> 1] + log_weight(weights, outputs, labels[branch], -1)
                through[branch] = alpha[k, s] + beta[branch >> 1]
            earlier[s] = log_add(onward[0], onward[1])
        for i in range(outputs):
            extrinsic[k * outputs + i] = log_ratio(through, labels, weights, outputs, i)
        if k < info.shape[0]:
            info[k] = log_ratio(through, labels, weights, outputs, outputs)
        rescale(earlier, states)
        for s in range(states):
            beta[s] = earlier[s]


def bcjr_exact(const double[:, ::1] llr, const int[::1] labels, int outputs, Py_ssize_t info_bits):
    """Decodes zero-terminated frames. Returns information LLRs and extrinsic LLRs, all finite."""
    check_trellis(labels, outputs)
    cdef Py_ssize_t frame, frames = llr.shape[0], width = llr.shape[1]
    require(width % outputs == 0 and 1 <= info_bits <= width // outputs, "a wrong frame length")
    result = np.empty((frames, info_bits)), np.empty((frames, width))
    cdef double[:, ::1] info = result[0], extrinsic = result[1]
    cdef double[:, ::1] alpha = np.empty((width // outputs, labels.shape[0] // 2))
    with nogil:
        for frame in range(frames):
            exact_frame(llr[frame], labels, outputs, alpha, info[frame], extrinsic[frame])
    return result
