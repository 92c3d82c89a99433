# Hermitian Toeplitz systems, in float64.

# A pivot or eigenvalue this far below the largest counts as zero.
cdef double SINGULAR = 1e-13


cdef Py_ssize_t levinson_row(
    const double complex[::1] column, const double complex[::1] rhs, double complex[::1] x,
    double complex[::1] predictor, double* error,
) noexcept nogil:
    """Solves ever larger leading systems; returns the order reached, with its predictor and error power."""
    cdef Py_ssize_t n, i, size = column.shape[0]
    cdef double complex reflection, step, low, high
    cdef double shrunk
    for i in range(size):
        x[i] = predictor[i] = 0
    error[0] = column[0].real
    if not error[0] > 0:
        return 0
    predictor[0] = 1
    x[0] = rhs[0] * (1 / error[0])
    for n in range(1, size):
        reflection, step = 0, rhs[n]
        for i in range(n):
            reflection = reflection - column[n - i] * predictor[i]
            step = step - column[n - i] * x[i]
        reflection = reflection * (1 / error[0])
        shrunk = error[0] * (1 - reflection.real * reflection.real - reflection.imag * reflection.imag)
        if not shrunk > SINGULAR * column[0].real:
            return n
        error[0] = shrunk
        for i in range(n // 2 + 1):
            low, high = predictor[i], predictor[n - i]
            predictor[i] = low + reflection * high.conjugate()
            predictor[n - i] = high + reflection * low.conjugate()
        step = step * (1 / shrunk)
        for i in range(n + 1):
            x[i] = x[i] + step * predictor[n - i].conjugate()
    return size


def levinson(const double complex[:, ::1] column, const double complex[:, ::1] rhs):
    """Solves T x = rhs in each row, for the positive semi-definite Toeplitz T with this first column.

    A singular T gives the solution of its largest regular leading system, followed by zeros: the best
    shorter filter.
    """
    cdef Py_ssize_t row, rows = column.shape[0], size = column.shape[1]
    require(rhs.shape[0] == rows and rhs.shape[1] == size > 0, "unequal shapes")
    result = np.empty((rows, size), np.complex128)
    cdef double complex[:, ::1] x = result
    cdef double complex[::1] predictor = np.empty(size, np.complex128)
    cdef double error
    with nogil:
        for row in range(rows):
            levinson_row(column[row], rhs[row], x[row], predictor, &error)
    return result


def solve_circulant_minor(const double[:, ::1] eigenvalues, const double[:, ::1] rhs):
    """Solves V g = b, where V is a circulant less one row and column (Ng, Lam and Falconer, Appendix I).

    Eq. A-5 inverts the circulant and subtracts the multiple of one column that zeroes the missing entry.
    On spectra that is O(Q): `rhs` and the result are the (real) DFTs of [anything, b] and [0, g].
    Eigenvalues below 1e-13 of the largest are raised to that, so a singular V gives its Tikhonov solution,
    and V = 0 gives g = 0.
    """
    cdef Py_ssize_t row, k, rows = eigenvalues.shape[0], size = eigenvalues.shape[1]
    require(rhs.shape[0] == rows and rhs.shape[1] == size, "unequal shapes")
    result = np.zeros((rows, size))
    cdef double[:, ::1] g = result
    cdef double floor, corner, missing
    with nogil:
        for row in range(rows):
            floor = corner = missing = 0
            for k in range(size):
                floor = max(floor, SINGULAR * eigenvalues[row, k])
            if floor == 0:
                continue
            for k in range(size):
                g[row, k] = 1 / max(eigenvalues[row, k], floor)  # Eq. A-4
                corner += g[row, k]
                missing += g[row, k] * rhs[row, k]
            missing /= corner
            for k in range(size):
                g[row, k] *= rhs[row, k] - missing  # Eq. A-5
    return result
