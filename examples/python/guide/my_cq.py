import numpy as np


def cq(A, b, lower, upper, x0, max_iter=1000, tol=1e-6, callback=None):
    """Find x with lower <= x <= upper and Ax <= b. Returns x, and whether it converged."""
    step = 1 / np.linalg.norm(A, 2)
    x = x0
    for _ in range(max_iter):
        x = np.clip(x - step * A.T @ np.maximum(A @ x - b, 0), lower, upper)
        if callback:
            callback(x)
        if np.all(A @ x - b <= tol):
            return x, True
    return x, False
