"""Algorithm 3.1 with all five controls. It reports its index sets, and stops once it is feasible."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "clients"))
from fejer_client import serve


def choose(control, k, excess, random):
    """The indices of one side at step k, counted from 0."""
    every = np.arange(len(excess))
    if control.kind == "parallel" or len(every) == 0:
        return every
    if control.kind == "most-violated":
        return every[excess >= control.alpha * excess.max()]
    if control.kind == "stochastic":
        return random.integers(len(every), size=1)
    blocks = min(control.s, len(every)) if control.kind == "intermittent" else len(every)
    return every[k % blocks :: blocks]


def side_sum(task, excess, normals):
    r = (excess / task.L) ** (1 / task.beta)
    return r @ normals / max(len(r), 1)


def solve(task, harness):
    A, x = task.A, task.start
    random = np.random.default_rng(task.seed)
    for k in range(task.iterations):
        f, phi = harness.evaluate("f", x)
        g, psi = harness.evaluate("g", A @ x)
        f, g = np.maximum(f, 0), np.maximum(g, 0)
        # Only a projected point is sure to be in X, and the start is not one.
        if k > 0 and max([0, *f, *g]) <= task.tolerance:
            return "feasible"
        I, J = choose(task.control, k, f, random), choose(task.control, k, g, random)
        direction = side_sum(task, f[I], phi[I]) + A.T @ side_sum(task, g[J], psi[J])
        x = harness.project("X", x - task.stepsize * direction)
        harness.iterate(x, I=I, J=J)
    return "budget"


if __name__ == "__main__":
    serve(solve, name="algorithm-3.1", promises="algorithm-3.1", converges=True)
