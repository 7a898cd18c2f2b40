"""Algorithm 3.1, as a solver for fejer to check. Replace the body of solve() with a call to your own.

Vectors and matrices arrive as NumPy arrays if NumPy is installed, and as lists if not. This file works with either.
"""

from fejer_client import serve


def dot(u, v):
    return sum(a * b for a, b in zip(u, v))


def choose(control, k, count):
    """The indices of one side at step k, counted from 0."""
    if control.kind == "parallel" or count == 0:
        return range(count)
    return [k % count]


def side_sum(task, harness, side, at, k):
    """The sum of weight * r * normal over the chosen constraints, with equal weights."""
    values, normals = harness.evaluate(side, at, choose(task.control, k, len(task[side])))
    lengths = [(max(value, 0) / task.L) ** (1 / task.beta) / len(values) for value in values]
    return [dot(lengths, [normal[i] for normal in normals]) for i in range(len(at))]


def solve(task, harness):
    x = task.start
    for k in range(task.iterations):
        from_f = side_sum(task, harness, "f", x, k)
        from_g = side_sum(task, harness, "g", [dot(row, x) for row in task.A], k)
        direction = [entry + dot(column, from_g) for entry, column in zip(from_f, zip(*task.A))]
        x = harness.project("X", [entry - task.stepsize * along for entry, along in zip(x, direction)])
        harness.iterate(x)
    # Return "feasible" to claim that the last iterate is within task.tolerance, or "gave-up" to claim nothing.
    return "budget"


if __name__ == "__main__":
    # A method of another kind promises "fejer" or "feasible", and may accept only "sets" or "linear".
    serve(solve, name="my-solver", promises="algorithm-3.1", accepts="any", controls=["cyclic", "parallel"])
