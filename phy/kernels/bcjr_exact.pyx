# BCJR in the log domain and float64: slow, and exact on any input.
from libc.math cimport exp, fabs, fmax, fmin, log1p

# Stand-ins for infinity that keep every sum and difference finite.
cdef double CERTAIN = 1e280
cdef double IMPOSSIBLE = -1e300


cdef inline double log_add(double a, double b) noexcept nogil:
    cdef double gap = fabs(a - b)
    return fmax(a, b) + (log1p(exp(-gap)) if gap < 40 else 0)


cdef inline double log_weight(const double* llr, int outputs, int label, int without) noexcept nogil:
    """Bits that agree with their LLR add exactly zero, so a huge LLR costs the others no precision."""
    cdef double total = 0
    cdef int i
    for i in range(outputs):
        if i != without:
            total += fmax(fmin(-llr[i] if (label >> i) & 1 else llr[i], 0), -CERTAIN)
    return total


cdef inline void rescale(double* metrics, int states) noexcept nogil:
    cdef double best = IMPOSSIBLE
    cdef int s
    for s in range(states):
        best = fmax(best, metrics[s])
    for s in range(states):
        metrics[s] = fmax(metrics[s] - best, IMPOSSIBLE)


cdef void exact_frame(
    const double[::1] llr, const int[::1] labels, int outputs, double[:, ::1] alpha,
    double[::1] info, double[::1] extrinsic,
) noexcept nogil:
    cdef int s, i, branch, label, side, states = labels.shape[0] // 2
    cdef Py_ssize_t k, steps = llr.shape[0] // outputs
    cdef double beta[MOST_STATES]
    cdef double earlier[MOST_STATES]
    cdef double sides[17][2]  # a pair per coded bit, then the information bit's
    cdef double weight, through
    cdef const double* step
    alpha[:, :] = IMPOSSIBLE
    alpha[0, 0] = 0
    for k in range(steps - 1):
        for branch in range(2 * states):
            weight = alpha[k, branch % states] + log_weight(&llr[k * outputs], outputs, labels[branch], -1)
            alpha[k + 1, branch >> 1] = log_add(alpha[k + 1, branch >> 1], weight)
        rescale(&alpha[k + 1, 0], states)

    for s in range(states):
        beta[s] = IMPOSSIBLE if s else 0
    for k in range(steps - 1, -1, -1):
        step = &llr[k * outputs]
        for s in range(states):
            earlier[s] = IMPOSSIBLE
        for i in range(outputs + 1):
            sides[i][0] = sides[i][1] = IMPOSSIBLE
        for branch in range(2 * states):
            s, label = branch % states, labels[branch]
            earlier[s] = log_add(earlier[s], beta[branch >> 1] + log_weight(step, outputs, label, -1))
            through = alpha[k, s] + beta[branch >> 1]
            for i in range(outputs + 1):
                side = (label >> i) & 1
                sides[i][side] = log_add(sides[i][side], through + log_weight(step, outputs, label, i))
        for i in range(outputs):
            extrinsic[k * outputs + i] = sides[i][0] - sides[i][1]
        if k < info.shape[0]:
            info[k] = sides[outputs][0] - sides[outputs][1]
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
