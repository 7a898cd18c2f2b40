from fejer_client import serve
from my_cq import cq


def solve(task, harness):
    G, b, lower, upper = harness.inequalities()
    _, converged = cq(G, b, lower, upper, task.start, task.iterations, task.tolerance, callback=harness.iterate)
    return "feasible" if converged else "budget"


serve(solve, name="my-cq", promises="fejer", accepts="linear", converges=True)
