# The convolutional encoder.

def encode(const uint8_t[:, ::1] bits, const int[::1] labels, int outputs, int memory):
    """Encodes each row and appends the `memory` steps that empty the register."""
    check_trellis(labels, outputs)
    require(0 <= memory <= 8 and labels.shape[0] == 2 << memory, "a memory that is not the trellis's")
    cdef Py_ssize_t frame, k, count = bits.shape[1]
    result = np.empty((bits.shape[0], (count + memory) * outputs), np.uint8)
    cdef uint8_t[:, ::1] coded = result
    cdef int i, state, branch, label
    with nogil:
        for frame in range(bits.shape[0]):
            state = 0
            for k in range(count + memory):
                branch = state
                if k < count:  # the bit that enters is the one whose branch carries this information bit
                    branch |= ((labels[state] >> outputs) ^ (bits[frame, k] & 1)) << memory
                label = labels[branch]
                for i in range(outputs):
                    coded[frame, k * outputs + i] = (label >> i) & 1
                state = branch >> 1
    return result
