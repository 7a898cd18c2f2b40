"""The CQ method for several sets: projected gradient descent on half the sum of the squared distances.

No step moves away from any solution, so it promises "fejer". It projects, so it accepts "sets".
"""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "clients"))
from fejer_client import serve


def project(shape, x):
    if shape.kind == "halfspace":
        return x - max(shape.normal @ x - shape.offset, 0) / (shape.normal @ shape.normal) * shape.normal
    if shape.kind == "ball":
        distance = np.linalg.norm(x - shape.center)
        return x if distance <= shape.radius else shape.center + shape.radius / distance * (x - shape.center)
    if shape.kind == "box":
        return np.clip(x, shape.lower, shape.upper)
    return x


def solve(task, harness):
    A, x = task.A, task.start
    # Each squared distance adds 1, or the squared norm of A, to the Lipschitz constant of the gradient.
    lipschitz = len(task.f) + len(task.g) * np.linalg.norm(A, 2) ** 2
    for k in range(task.iterations):
        y = A @ x
        from_f = [x - project(constraint.set, x) for constraint in task.f]
        from_g = [y - project(constraint.set, y) for constraint in task.g]
        # Only a projected point is sure to be in X, and the start is not one.
        if k > 0 and all(np.linalg.norm(gap) <= task.tolerance for gap in from_f + from_g):
            return "feasible"
        gradient = sum(from_f, np.zeros_like(x)) + A.T @ sum(from_g, np.zeros_like(y))
        x = project(task.X, x - gradient / (lipschitz or 1))
        harness.iterate(x)
    return "budget"


if __name__ == "__main__":
    serve(solve, name="cq", promises="fejer", accepts="sets", converges=True)
