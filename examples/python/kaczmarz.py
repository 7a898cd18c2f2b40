"""Kaczmarz's method for inequalities: project onto one row of Gx <= b after another, and then into the bounds.

Each projection is onto a set that holds every solution, so it promises "fejer". It needs rows, so it accepts "linear".
"""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "clients"))
from fejer_client import serve


def solve(task, harness):
    G, b, lower, upper = harness.inequalities()
    x = task.start
    for _ in range(task.iterations):
        for row, offset in zip(G, b):
            excess = row @ x - offset
            # A row can be zero, when A maps nothing onto the normal of a g.
            if excess > 0 and row.any():
                x = x - excess / (row @ row) * row
        x = np.clip(x, lower, upper)
        harness.iterate(x)
        if np.all(G @ x - b <= task.tolerance):
            return "feasible"
    return "budget"


if __name__ == "__main__":
    serve(solve, name="kaczmarz", promises="fejer", accepts="linear", converges=True)
