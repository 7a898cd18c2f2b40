"""Algorithm 3.1, as a solver for fejer to check. Replace the body of solve() with a call to your own.

Vectors and matrices arrive as NumPy arrays if NumPy is installed, and as lists if not. This file works with either.
"""

from operator import mul

from fejer_client import serve


def dot(u, v):
    return sum(map(mul, u, v))


def plain(array):
    """Loops over small lists are quicker than loops over small arrays."""
    return array.tolist() if hasattr(array, "tolist") else array


def choose(control, k, count):
    """The indices of one side at step k, counted from 0."""
    if control.kind == "parallel" or count == 0:
        return range(count)
    return [k % count]


def side_sum(task, harness, side, at, k):
    """The side's largest value, and the sum of weight * r * normal over the chosen constraints, with equal weights."""
    values, normals = map(plain, harness.evaluate(side, at)) if task[side] else ([], [])
    chosen = choose(task.control, k, len(values))
    total = [0.0] * len(at)
    for i in chosen:
        length = (max(values[i], 0) / task.L) ** (1 / task.beta) / len(chosen)
        total = [entry + length * along for entry, along in zip(total, normals[i])]
    return max(values, default=0), total


def solve(task, harness):
    A, x = plain(task.A), plain(task.start)
    for k in range(task.iterations):
        F, from_f = side_sum(task, harness, "f", x, k)
        G, from_g = side_sum(task, harness, "g", [dot(row, x) for row in A], k)
        # "feasible" claims that the last iterate is in X too. Only a projected point is sure to be, and the start is not.
        if k > 0 and max(F, G) <= task.tolerance:
            return "feasible"
        direction = [entry + dot(column, from_g) for entry, column in zip(from_f, zip(*A))]
        x = [entry - task.stepsize * along for entry, along in zip(x, direction)]
        if task.X.kind != "space":
            x = plain(harness.project("X", x))
        harness.iterate(x)
    # Every step was taken. "gave-up" would claim nothing.
    return "budget"


if __name__ == "__main__":
    serve(
        solve,
        name="my-solver",
        # A method of another kind promises "fejer" or "feasible".
        promises="algorithm-3.1",
        controls=["cyclic", "parallel"],
        # It reaches any tolerance, given steps enough.
        converges=True,
        # Or "sets", "split", "ranges", "linear", "inequalities", "bounded-equations" or "equations".
        accepts="any",
        # Leave these out if your own code reads the sets, and does not know them.
        understands=["l1-ball", "ellipsoid", "cone", "quadratic"],
    )
