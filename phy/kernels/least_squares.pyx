# The least-squares channel estimate of Ng, Lam and Falconer, Eqs. 35-41.

def least_squares(const double complex[:, ::1] autocorrelation, const double complex[:, ::1] correlation):
    """The taps (Γ^H Γ)⁻¹ Γ^H r and trace (Γ^H Γ)⁻¹, from the first column of Γ^H Γ and from Γ^H r.

    Γ holds cyclic shifts of one block, so Γ^H Γ is Toeplitz: O(L²) in place of the paper's O(L³).
    The trace comes from the same recursion, by the Gohberg-Semencul formula. Taps that the block cannot
    tell apart are left at zero, as in `levinson`.
    """
    cdef Py_ssize_t row, k, order, rows = correlation.shape[0], size = correlation.shape[1]
    require(autocorrelation.shape[0] == rows and autocorrelation.shape[1] == size > 0, "unequal shapes")
    result = np.empty((rows, size), np.complex128), np.zeros(rows)
    cdef double complex[:, ::1] taps = result[0]
    cdef double[::1] trace = result[1]
    cdef double complex[::1] predictor = np.empty(size, np.complex128)
    cdef double error
    with nogil:
        for row in range(rows):
            order = levinson_row(autocorrelation[row], correlation[row], taps[row], predictor, &error)
            for k in range(order):
                trace[row] += (order - 2 * k) * (predictor[k] * predictor[k].conjugate()).real / error
    return result
