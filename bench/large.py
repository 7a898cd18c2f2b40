"""Writes one of the large problems of bench/large.ts, and a correct trace for it: large.py NAME SCALE FOLDER."""
import json
import os
import sys

import numpy as np
import scipy.sparse as sparse

name, scale, folder = sys.argv[1], int(sys.argv[2]), sys.argv[3]
os.chdir(folder)
rng = np.random.default_rng(1)


def save(instance, trace=None, **arrays):
    np.savez("data.npz", **arrays)
    with open("problem.json", "w") as file:
        json.dump(instance, file)
    if trace is not None:
        np.save("trace.npy", np.array(trace))


def array(key):
    return {"file": "data.npz", "name": key}


def equalities():
    """Ax = b within bounds, half as many rows as unknowns, and no stated solution. Projected Landweber steps."""
    n = 300 * scale
    A = rng.normal(size=(n // 2, n)) * (rng.random((n // 2, n)) < 0.1 / scale)
    b = A @ np.clip(rng.normal(0.5, 0.5, n), 0, 1)
    step, trace = 1 / np.linalg.norm(A, 2) ** 2, [np.zeros(n)]
    A = sparse.csr_matrix(A)
    while len(trace) < 500:
        trace.append(np.clip(trace[-1] - step * (A.T @ (A @ trace[-1] - b)), 0, 1))
    X = {"kind": "box", "lower": [0] * n, "upper": [1] * n}
    g = [{"set": {"kind": "box", "lower": array("b"), "upper": array("b")}}]
    sparse.save_npz("A.npz", A)
    save({"A": {"file": "A.npz"}, "X": X, "g": g}, trace, b=b)


def scan():
    """50 entries a row, noisy data within a ball, and no stated solution. CQ steps."""
    m, n = 20_000 * scale, 16_384 * scale
    A = sparse.csr_matrix((rng.random(50 * m), rng.integers(n, size=50 * m), 50 * np.arange(m + 1)), shape=(m, n))
    noise = 0.1 * rng.normal(size=m)
    b, radius = A @ rng.random(n) + noise, 1.1 * np.linalg.norm(noise)
    step, trace = 1 / (A.sum(0).max() * A.sum(1).max()), [np.zeros(n)]
    while len(trace) < 100:
        residual = A @ trace[-1] - b
        residual *= max(0, 1 - radius / np.linalg.norm(residual))
        trace.append(np.clip(trace[-1] - step * (A.T @ residual), 0, 1))
    sparse.save_npz("A.npz", A, compressed=False)
    X = {"kind": "box", "lower": [0] * n, "upper": [1] * n}
    g = [{"set": {"kind": "ball", "center": array("b"), "radius": radius}}]
    save({"A": {"file": "A.npz"}, "X": X, "g": g}, trace, b=b)


def recovery():
    """A sparse signal in an l1 ball, noisy measurements, and no stated solution. The scale multiplies A's entries."""
    m = round(128 * scale**0.5)
    A = rng.normal(size=(m, 2 * m)) / m**0.5
    signal = rng.normal(size=2 * m) * (np.arange(2 * m) % 25 == 0)
    noise = 0.01 * rng.normal(size=m)
    f = [{"set": {"kind": "l1-ball", "center": [0] * (2 * m), "radius": np.abs(signal).sum()}}]
    g = [{"set": {"kind": "ball", "center": array("b"), "radius": 1.1 * np.linalg.norm(noise)}}]
    save({"A": array("A"), "f": f, "g": g}, A=A, b=A @ signal + noise)


{"equalities": equalities, "scan": scan, "recovery": recovery}[name]()
