/** Solvers that factorise with LAPACK lose digits to the condition of the problem, and must not be accused of that. */

import { beforeAll, expect, test } from "vitest";
import { packageText, requirePython, Workspace } from "./workspace.js";

beforeAll(requirePython);

/** Each is the correction c with Gc = r of least norm, or a damped one. Steps of −c are Fejér monotone. */
const CORRECTIONS = {
  lstsq: "np.linalg.lstsq(G, r, rcond=None)[0]",
  pinv: "np.linalg.pinv(G, rcond=1e-13) @ r",
  "pivoted QR": 'scipy.linalg.lstsq(G, r, cond=1e-13, lapack_driver="gelsy")[0]',
  "normal equations": "G.T @ np.linalg.solve(G @ G.T + (1e-10 * np.sum(G**2) or 1) * np.eye(len(b)), r)",
};

test.each(Object.entries(CORRECTIONS))("%s", (_, correction) => {
  const workspace = new Workspace();
  workspace.write("fejer_client.py", packageText("clients", "fejer_client.py"));
  workspace.write(
    "solver.py",
    `import numpy as np, scipy.linalg
from fejer_client import serve
def solve(task, harness):
    (G, b), x = harness.equations(), task.start
    for _ in range(task.iterations):
        r = G @ x - b
        if len(b): x = x - ${correction}
        harness.iterate(x)
    return "budget"
serve(solve, promises="fejer", accepts="equations")
`,
  );
  const { report, claim } = workspace.check("python3 solver.py", "--claim lemma-3.1-ii");
  expect([report.verdict, claim("lemma-3.1-ii").violated]).toEqual(["holds", 0]);
  expect(claim("lemma-3.1-ii").held).toBeGreaterThan(100);
});
