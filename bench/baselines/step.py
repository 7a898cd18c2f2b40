"""The most-violated step in vectorised NumPy. Usage: step.py DATA N STEPS. Prints seconds a step, and ‖x‖."""
import sys
import time

import numpy as np

n, steps = int(sys.argv[2]), int(sys.argv[3])
data = np.fromfile(sys.argv[1])
A, F, G = data[: 3 * n * n].reshape(3, n, n)
b, d, x = data[3 * n * n : -1].reshape(3, n)
stepsize = float(data[-1])
At = np.ascontiguousarray(A.T)

began = time.perf_counter()
for _ in range(steps):
    f = F.dot(x) - b
    g = G.dot(A.dot(x)) - d
    i, j = f.argmax(), g.argmax()
    if f[i] > 0:
        x -= (stepsize * f[i]) * F[i]
    if g[j] > 0:
        x -= (stepsize * g[j]) * At.dot(G[j])
print((time.perf_counter() - began) / steps, np.linalg.norm(x))
