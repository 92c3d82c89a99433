# A permutation of its own for every frame.

ctypedef fused element:
    uint8_t
    float


cdef class Permutations:
    """One random permutation per row of `random`, by Fisher-Yates. Owning them keeps every index valid."""
    cdef uint32_t[:, ::1] order

    def __cinit__(self, const uint32_t[:, ::1] random):
        cdef Py_ssize_t row, i, j
        cdef uint32_t[:, ::1] order = np.empty((random.shape[0], random.shape[1]), np.uint32)
        with nogil:
            for row in range(random.shape[0]):
                for i in range(random.shape[1]):
                    j = (<uint64_t> random[row, i] * (i + 1)) >> 32
                    order[row, i] = order[row, j] if j < i else 0
                    order[row, j] = i
        self.order = order

    def apply(self, const element[:, ::1] values, const Py_ssize_t[::1] rows, bint inverse):
        """Permutes values[i] by permutation rows[i], or by its inverse."""
        cdef uint32_t[:, ::1] order = self.order
        cdef Py_ssize_t i, k, width = values.shape[1]
        require(rows.shape[0] == values.shape[0] and width == order.shape[1], "unequal shapes")
        for i in range(rows.shape[0]):
            require(0 <= rows[i] < order.shape[0], "a row out of range")
        result = np.empty((rows.shape[0], width), np.float32 if element is float else np.uint8)
        cdef element[:, ::1] permuted = result
        cdef const uint32_t* places
        cdef const element* source
        cdef element* target
        with nogil:
            for i in range(rows.shape[0]):
                places, source, target = &order[rows[i], 0], &values[i, 0], &permuted[i, 0]
                if inverse:
                    for k in range(width):
                        target[places[k]] = source[k]
                else:
                    for k in range(width):
                        target[k] = source[places[k]]
        return result
