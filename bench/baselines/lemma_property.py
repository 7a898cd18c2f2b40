"""Lemma 3.1(i) as a plain Hypothesis property over NumPy. Prints the cases checked a second.

Usage: lemma_property.py CASES SIZE, where SIZE bounds n, m, M and N.

It does less than fejer: half-spaces only, one control, and the planted solution as the only z.
"""
import sys
import time

import numpy as np
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

CASES, STEPS = int(sys.argv[1]), 100
sizes = st.integers(1, int(sys.argv[2]))
checked = 0


def grid(draw, shape, low=-4, high=4):
    # Bytes, because hypothesis.extra.numpy's arrays would take most of the time and flatter fejer.
    size = int(np.prod(shape))
    if size <= 64:
        raw = np.frombuffer(draw(st.binary(min_size=size, max_size=size)), np.uint8)
    else:
        # Hypothesis refuses examples of many kilobytes, so a large array comes from a drawn seed.
        raw = np.random.default_rng(draw(st.integers(0, 2**32))).integers(0, 256, size)
    return (raw % (high - low + 1)).reshape(shape).astype(float) + low


def halfspaces(draw, count, inside):
    normals = grid(draw, (count, inside.size))
    normals[~normals.any(axis=1), 0] = 1
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    return normals, normals @ inside + grid(draw, count, 0, 8) / 4


@st.composite
def cases(draw):
    n, m, M, N = draw(sizes), draw(sizes), draw(sizes), draw(sizes)
    A, z = grid(draw, (m, n)) / 4, grid(draw, n)
    start = z + grid(draw, n, -32, 32)
    return A, z, halfspaces(draw, M, z), halfspaces(draw, N, A @ z), start, draw(st.integers(1, 15)) / 16


@settings(max_examples=CASES, derandomize=True, deadline=None, database=None,
          phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(cases())
def lemma(case):
    global checked
    A, z, (F, b), (G, d), x, share = case
    stepsize = share / max(1.0, np.linalg.norm(A, 2) ** 2)
    gain = 2 * stepsize * (1 - share)
    before = (x - z) @ (x - z)
    for _ in range(STEPS):
        f, g = F @ x - b, G @ (A @ x) - d
        i, j = f.argmax(), g.argmax()
        r, s = max(f[i], 0.0), max(g[j], 0.0)
        x = x - stepsize * (r * F[i] + s * (A.T @ G[j]))
        gap = x - z
        after = gap @ gap
        assert before - after >= gain * (r * r + s * s) - 1e-9 * (1 + before)
        before = after
    checked += 1


began = time.perf_counter()
lemma()
print(checked / (time.perf_counter() - began))
