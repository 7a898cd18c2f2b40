"""The most-violated step in vectorised NumPy. Usage: step.py DATA N STEPS. Prints as step.c does."""
import sys
import time

import numpy as np

n, steps = int(sys.argv[2]), int(sys.argv[3])
data = np.fromfile(sys.argv[1])
A, F, G = data[: 3 * n * n].reshape(3, n, n)
b, d, start = data[3 * n * n : -1].reshape(3, n)
stepsize = float(data[-1])
At = np.ascontiguousarray(A.T)


def block():
    x = start.copy()
    began = time.perf_counter()
    for _ in range(steps):
        f = F.dot(x) - b
        g = G.dot(A.dot(x)) - d
        i, j = f.argmax(), g.argmax()
        if f[i] > 0:
            x -= (stepsize * f[i]) * F[i]
        if g[j] > 0:
            x -= (stepsize * g[j]) * At.dot(G[j])
    return (time.perf_counter() - began) / steps, np.linalg.norm(x)


blocks, end = [], time.perf_counter() + 0.5
while len(blocks) < 3 or time.perf_counter() < end:
    blocks.append(block())
print(*min(blocks))
