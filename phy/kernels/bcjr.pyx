# Exact-MAP BCJR in the probability domain: float32, one frame per lane, no exp or log in the trellis.
#
# A branch is the content of the shift register, newest bit highest. It leaves state `branch mod states`
# for state `branch >> 1`, and labels[branch] holds its coded bits with its information bit above them.
# So states 2j and 2j+1 lead to states j and j + states/2: a butterfly.

cdef enum:
    MOST_OUTPUTS = 6
    MOST_STATES = 256

# Weights are cut off at e^-80. Where all paths through a step weigh less than e^-50, that could show
# in an LLR of 20, and the frame is reported as out of range.
cdef float LARGEST_LLR = 80
cdef float LEAST_MASS = 2e-22


cdef void read_weights(const float[:, ::1] llr, Py_ssize_t first, vec* weights, vec* nans) noexcept nogil:
    """weights = e^-|L| with the sign of L: the weight of the less likely value, when the other's is 1."""
    cdef float* rows[LANES]
    cdef vec columns[4]
    cdef vec size, total = splat(0), limit = splat(LARGEST_LLR)
    cdef Py_ssize_t tile, width = llr.shape[1]
    cdef int j
    point_at_rows(llr, first, rows)
    for tile in range((width + 3) // 4):
        read_columns(rows, 4 * tile, width, columns)
        for j in range(4):
            size = smaller(limit, magnitude(columns[j]))
            total = total + size
            weights[4 * tile + j] = flip_by(exponential(-size), columns[j])
    nans[0] = total * splat(0)


cdef inline void weigh_branches(const vec* weights, int outputs, vec* bit, vec* gamma) noexcept nogil:
    """bit[2i + b] weighs value b of coded bit i; gamma[word] is the product over a branch's coded bits."""
    cdef int i, word
    gamma[0] = splat(1)
    for i in range(outputs):
        bit[2 * i] = if_negative(weights[i], -weights[i], splat(1))
        bit[2 * i + 1] = if_negative(weights[i], splat(1), weights[i])
        for word in range(1 << i):
            gamma[word + (1 << i)] = gamma[word] * bit[2 * i + 1]
            gamma[word] = gamma[word] * bit[2 * i]


cdef inline void forward(
    const int* labels, int states, int outputs, Py_ssize_t steps, const vec* weights, vec* alpha
) noexcept nogil:
    """alpha[k, s] for every step. A step is scaled by the sum of the one before, which is ready in time."""
    cdef vec bit[2 * MOST_OUTPUTS]
    cdef vec gamma[1 << MOST_OUTPUTS]
    cdef vec even, odd, low, high, scale, total = splat(1)
    cdef int j, half = states >> 1, coded = (1 << outputs) - 1
    cdef Py_ssize_t k
    for j in range(states):
        alpha[j] = splat(j == 0)
    for k in range(steps - 1):
        weigh_branches(weights + k * outputs, outputs, bit, gamma)
        scale = splat(1) / total
        for j in range(half):
            even, odd = alpha[2 * j], alpha[2 * j + 1]
            low = even * gamma[labels[2 * j] & coded] + odd * gamma[labels[2 * j + 1] & coded]
            high = (
                even * gamma[labels[states + 2 * j] & coded] + odd * gamma[labels[states + 2 * j + 1] & coded]
            )
            alpha[states + j] = low * scale
            alpha[states + half + j] = high * scale
            total = low + high if j == 0 else total + (low + high)
        total = total * scale
        alpha += states


cdef inline vec decide(
    const vec* mass, const vec* bit, const vec* gamma, int outputs, vec* info, vec* extrinsic
) noexcept nogil:
    """Likelihood ratios from mass[label], the sum of alpha beta over a label's branches; returns the total.

    A coded bit's own weight is left out of its ratio, not divided out, which would fail when it is tiny.
    """
    cdef int i, other, word, words = 1 << outputs
    cdef vec term, zero = mass[0] * gamma[0], one = mass[words] * gamma[0]
    cdef vec sides[2]
    for word in range(1, words):
        zero = zero + mass[word] * gamma[word]
        one = one + mass[words + word] * gamma[word]
    info[0] = zero / one
    for i in range(outputs):
        for word in range(words):
            term = mass[word] + mass[words + word]
            for other in range(outputs):
                if other != i:
                    term = term * bit[2 * other + ((word >> other) & 1)]
            sides[(word >> i) & 1] = term if word & ~(1 << i) == 0 else sides[(word >> i) & 1] + term
        extrinsic[i] = sides[0] / sides[1]
    return zero + one


cdef inline vec backward(
    const int* labels, int states, int outputs, Py_ssize_t steps, vec* weights, const vec* alpha, vec* info
) noexcept nogil:
    """Overwrites the weights with extrinsic ratios. Returns the least total mass of any step."""
    cdef vec bit[2 * MOST_OUTPUTS]
    cdef vec gamma[1 << MOST_OUTPUTS]
    cdef vec mass[2 << MOST_OUTPUTS]
    cdef vec beta[MOST_STATES]
    cdef vec earlier[MOST_STATES]
    cdef vec here, low, high, scale, total = splat(1), least = splat(1)
    cdef int s, to_low, to_high, half = states >> 1, coded = (1 << outputs) - 1
    cdef Py_ssize_t k
    for s in range(states):
        beta[s] = splat(s == 0)
    for k in range(steps - 1, -1, -1):
        weigh_branches(weights + k * outputs, outputs, bit, gamma)
        scale = splat(1) / total
        for s in range(2 << outputs):
            mass[s] = splat(0)
        for s in range(states):
            to_low, to_high = labels[s], labels[states + s]
            here, low, high = alpha[k * states + s], beta[s >> 1], beta[half + (s >> 1)]
            mass[to_low] = mass[to_low] + here * low
            mass[to_high] = mass[to_high] + here * high
            earlier[s] = low * gamma[to_low & coded] + high * gamma[to_high & coded]
        for s in range(half):
            low, high = earlier[s] * scale, earlier[half + s] * scale
            beta[s], beta[half + s] = low, high
            total = low + high if s == 0 else total + (low + high)
        least = smaller(decide(mass, bit, gamma, outputs, info + k, weights + k * outputs), least)
    return least + total * splat(0)  # a NaN in beta stays to the end


cdef inline vec sweep(
    const int* labels, int states, int outputs, Py_ssize_t steps, vec* weights, vec* alpha, vec* info
) noexcept nogil:
    forward(labels, states, outputs, steps, weights, alpha)
    return backward(labels, states, outputs, steps, weights, alpha, info)


cdef vec specialized_sweep(
    const int* labels, int states, int outputs, Py_ssize_t steps, vec* weights, vec* alpha, vec* info
) noexcept nogil:
    """Constant sizes let the compiler unroll the common trellises."""
    if outputs == 2 and states == 4:
        return sweep(labels, 4, 2, steps, weights, alpha, info)
    if outputs == 2 and states == 8:
        return sweep(labels, 8, 2, steps, weights, alpha, info)
    if outputs == 2:
        return sweep(labels, states, 2, steps, weights, alpha, info)
    if outputs == 3:
        return sweep(labels, states, 3, steps, weights, alpha, info)
    return sweep(labels, states, outputs, steps, weights, alpha, info)


cdef int check_trellis(const int[::1] labels, int outputs) except -1:
    cdef Py_ssize_t branch, branches = labels.shape[0]
    require(2 <= branches <= 2 * MOST_STATES and branches & (branches - 1) == 0, "a malformed trellis")
    require(1 <= outputs <= 16, "too many outputs")
    for branch in range(branches):
        require(0 <= labels[branch] < 2 << outputs, "a label out of range")
    return 0


def bcjr(const float[:, ::1] llr, const int[::1] labels, int outputs, Py_ssize_t info_bits):
    """Decodes zero-terminated frames. Returns information LLRs, extrinsic LLRs and a flag per frame.

    A flagged frame has no valid output and is for `bcjr_exact`: its LLRs contradict the code by more than
    float32 can weigh, or hold a NaN, or the trellis has no butterflies or too many outputs.
    """
    check_trellis(labels, outputs)
    cdef Py_ssize_t group, first, frames = llr.shape[0], width = llr.shape[1], steps = width // outputs
    cdef int i, states = labels.shape[0] // 2
    require(width % outputs == 0 and 1 <= info_bits <= steps, "a wrong frame length")
    result = (
        np.empty((frames, info_bits), np.float32), np.empty((frames, width), np.float32), np.ones(frames, bool)
    )
    if states == 1 or outputs > MOST_OUTPUTS:
        return result

    cdef float[:, ::1] info = result[0], extrinsic = result[1]
    cdef uint8_t[::1] flagged = result[2]
    cdef Scratch weights = Scratch(width + 4), ratios = Scratch(steps + 4), alpha = Scratch(steps * states)
    cdef vec least, nans
    cdef unsigned flags
    with nogil:
        flags = flush_denormals()
        for group in range((frames + LANES - 1) // LANES):
            first = group * LANES
            read_weights(llr, first, weights.start, &nans)
            least = specialized_sweep(
                &labels[0], states, outputs, steps, weights.start, alpha.start, ratios.start
            )
            write_logarithms(ratios.start, info, first)
            write_logarithms(weights.start, extrinsic, first)
            for i in range(min(<Py_ssize_t> LANES, frames - first)):
                flagged[first + i] = not lane(least + nans, i) > LEAST_MASS
        restore_flags(flags)
    return result
