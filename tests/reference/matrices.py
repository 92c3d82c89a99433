"""The papers' matrices. Equation numbers are those of Zhou, Anwar and Matsumoto."""

import numpy as np
import scipy.linalg


def dft(size):
    return scipy.linalg.dft(size, scale="sqrtn")


def circulant(taps, size):
    return scipy.linalg.circulant(np.pad(np.asarray(taps, complex), (0, size - len(taps))))


def mapping(block, users, user, kind):
    """D of Eqs. 3-4, with K and M put right."""
    size = block // users
    d = np.zeros((block, size))
    for kappa in range(size):
        d[user * size + kappa if kind == "localized" else user + users * kappa, kappa] = 1
    return d


def spreading(block, users, user, kind):
    """F_M^H D F_K."""
    return dft(block).conj().T @ mapping(block, users, user, kind) @ dft(block // users)


def current(taps, block):
    """H, (M + L - 1, M)."""
    return scipy.linalg.convolution_matrix(np.asarray(taps, complex), block)


def past(taps, block):
    """H': the rows of H that overhang, moved to the top."""
    return np.vstack([current(taps, block)[block:], np.zeros((block, block))])


def future(taps, block):
    """H'': the first L - 1 rows of H, moved to the bottom."""
    return np.vstack([np.zeros((block, block)), current(taps, block)[: len(taps) - 1]])


def fold(block, length):
    """J, which adds the L - 1 overhanging samples onto the first."""
    return np.hstack([np.eye(block), np.eye(block, length - 1)])
