/** What the three clients must do alike. */

import { beforeAll, describe, expect, test } from "vitest";
import { Session } from "../../src/adapters/session.js";
import { Problem } from "../../src/geometry/problem.js";
import {
  caseMessage,
  converse,
  DONE,
  EQUATIONS_CASE,
  LINEAR_CASE,
  PARAMETERS,
  RANGES,
  SPARSE_CASE,
} from "./scripted.js";
import { packageText, requireOctave, requirePython, requireR, Workspace } from "./workspace.js";

beforeAll(() => {
  requirePython();
  requireOctave();
  requireR();
});

const CLIENTS = {
  python: {
    extension: "py",
    command: "python3",
    program: (body) => `from fejer_client import numpy as np, serve
def solve(task, harness):
    ${body}
    return "gave-up"
ranges = {"f": (0.1, 0.1 + 0.2), "lower": np.array([1e-17, 1]), "seed": {"min": 1, "max": np.int64(3), "integer": True}}
serve(solve, promises="fejer", converges=True, understands="cone", rounding="plain", parameters=ranges)`,
    parameters: `p = task.parameters; assert type(p.seed) is int; harness.iterate([p.f, p.lower, p.seed])`,
    extra: `harness.iterate(1, extra={"t": 0.5, "y": task.start, "w": np.array([[1e-17], [2]])})`,
    equations: "G, b = harness.equations(); harness.iterate([*G.ravel(), *b])",
    bounded:
      "G, b, lower, upper = harness.bounded_equations(); harness.iterate([*G.ravel(), *b, *lower, *(1.0 * (upper == np.inf))])",
    ranges: "G, *ends = harness.ranges(); harness.iterate([*G.ravel(), *np.clip(np.concatenate(ends), -9, 9)])",
    decline: 'return "declined: too small"',
    split: "A, C, Q = harness.split(); harness.iterate([*C(task.start), *Q(A @ task.start)])",
    diverge: "harness.iterate([1, 2e100])",
    sparse: "harness.iterate([task.A.nnz, *(task.A @ task.start)])",
  },
  octave: {
    extension: "m",
    command: "octave-cli --quiet --no-history",
    program: (body) => `1;
function status = solve(task, harness)
  ${body};
  status = 'gave-up';
end
ranges = struct('f', [0.1, 0.1 + 0.2], 'lower', [1e-17, 1], 'seed', struct('min', 1, 'max', 3, 'integer', 1));
fejer_client(@solve, 'promises', 'fejer', 'converges', 1, 'understands', 'cone', 'rounding', 'plain', 'parameters', ranges);`,
    parameters: "p = task.parameters; harness.iterate([p.f, p.lower, p.seed])",
    extra: "harness.iterate(1, 'extra', struct('t', 0.5, 'y', task.start, 'w', [1e-17; 2]))",
    equations: "[G, b] = harness.equations(); harness.iterate([G(1, :), G(2, :), b'])",
    bounded: "[G, b, lo, up] = harness.bounded_equations(); harness.iterate([G(1, :), b', lo', up' == Inf])",
    ranges:
      "[G, l, h, lo, up] = harness.ranges(); harness.iterate([reshape(G', 1, []), max(-9, min(9, [l; h; lo; up]'))])",
    decline: "status = 'declined: too small'; return",
    split: "[A, C, Q] = harness.split(); harness.iterate([C(task.start); Q(A * task.start)])",
    diverge: "harness.iterate([1, 2e100])",
    sparse: "assert(issparse(task.A)); harness.iterate([nnz(task.A); task.A * task.start])",
  },
  r: {
    extension: "R",
    command: "Rscript",
    program: (body) => `source("fejer_client.R")
ranges <- list(f = c(0.1, 0.1 + 0.2), lower = c(min = 1e-17, max = 1), seed = list(min = 1, max = 3L, integer = TRUE))
solve_case <- function(task, harness) { ${body}; "gave-up" }
fejer_serve(solve_case, promises = "fejer", converges = TRUE, understands = "cone", rounding = "plain", parameters = ranges)`,
    parameters: "p <- task$parameters; harness$iterate(c(p$f, p$lower, p$seed))",
    extra: "harness$iterate(1, extra = list(t = 0.5, y = task$start, w = cbind(c(1e-17, 2)), none = NULL))",
    equations: "p <- harness$equations(); harness$iterate(c(t(p$G), p$b))",
    bounded: "p <- harness$bounded_equations(); harness$iterate(c(p$G, p$b, p$lower, p$upper == Inf))",
    ranges: "p <- harness$ranges(); harness$iterate(c(t(p$G), pmax(-9, pmin(9, c(p$low, p$high, p$lower, p$upper)))))",
    decline: 'return("declined: too small")',
    split: "p <- harness$split(); harness$iterate(c(p$onto_C(task$start), p$onto_Q(p$A %*% task$start)))",
    diverge: "harness$iterate(c(1, 2e100))",
  },
};

function talk({ extension, command, program }, body, script) {
  const workspace = new Workspace();
  workspace.write(`fejer_client.${extension}`, packageText("clients", `fejer_client.${extension}`));
  workspace.write(`solver.${extension}`, `${program(body)}\n`);
  return converse(workspace, `${command} solver.${extension}`, script);
}

const iterate = (x) => ({ type: "iterate", x });
const error = (message) => expect.objectContaining({ type: "error", message: expect.stringContaining(message) });

/** Split cases with one kind of set on both sides, from inside and outside it, and what the harness projects them to. */
function splitCases(sets) {
  const A = JSON.parse("[[0, 1, 0], [2, 0, 0], [0, 0, -1]]");
  const starts = JSON.parse("[[0.25, 0.125, 0], [3, -3, 3], [-7, 0.5, 1e3]]");
  const cases = sets.flatMap((set) => starts.map((start) => caseMessage({ A, f: [{ set }], g: [{ set }] }, start)));
  const expected = cases.flatMap(({ instance, start }) => {
    const session = new Session(new Problem(instance, start), 0, { promises: "fejer" });
    const nearest = [
      ...session.project("f", start, 0),
      ...session.project("g", [start[1], 2 * start[0], -start[2]], 0),
    ];
    return [iterate(nearest.map((entry) => expect.closeTo(entry, 11))), DONE];
  });
  return { cases, expected };
}

describe.each(Object.entries(CLIENTS))("%s", (_, client) => {
  test("declares its promises, and gets its parameters to the last digit", () => {
    const { hello, afterHello } = talk(client, client.parameters, [{ ...caseMessage({}), parameters: PARAMETERS }]);
    expect(hello).toMatchObject({ converges: true, rounding: "plain", parameters: RANGES });
    expect([hello.understands].flat()).toEqual(["cone"]);
    expect(afterHello).toEqual([iterate(Object.values(PARAMETERS)), DONE]);
  });

  test("reports extras", () => {
    expect(talk(client, client.extra, [caseMessage({})]).afterHello).toEqual([
      { ...iterate([1]), extra: { t: [0.5], y: [1], w: [1e-17, 2] } },
      DONE,
    ]);
  });

  test("states equations as a matrix", () => {
    expect(talk(client, client.equations, [EQUATIONS_CASE, LINEAR_CASE]).afterHello).toEqual([
      iterate([0.6, 0.8, -2, 1, 2, 3]),
      DONE,
      error("equations() needs equations"),
    ]);
  });

  test("states equations in a box, and ranges, as a matrix with bounds", () => {
    const [A, X] = [[[2, 0]], { kind: "box", lower: [-1, 0], upper: [3, null] }];
    const g = [{ set: { kind: "hyperplane", normal: [4], offset: 2 } }];
    const f = [
      { set: { kind: "slab", normal: [0, 2], lower: -2, upper: 4 } },
      { set: { kind: "halfspace", normal: [3, 4], offset: 10 } },
    ];
    const [equations, rows] = [caseMessage({ A, X, f: [], g }, [0, 0]), caseMessage({ A, X, f, g }, [0, 0])];
    expect(talk(client, client.bounded, [equations, rows]).afterHello).toEqual([
      iterate([2, 0, 0.5, -1, 0, 0, 1]),
      DONE,
      error("bounded_equations() needs equations in a box"),
    ]);
    expect(talk(client, client.ranges, [rows]).afterHello).toEqual([
      iterate([0, 1, 0.6, 0.8, 2, 0, -1, -9, 0.5, 2, 2, 0.5, -1, 0, 3, 9]),
      DONE,
    ]);
  });

  test("declines a case", () => {
    expect(talk(client, client.decline, [caseMessage({})]).afterHello).toEqual([
      { type: "done", status: "declined: too small" },
    ]);
  });

  test("projects onto C and Q as the harness does, and asks it about other sets", () => {
    const { cases, expected } = splitCases([
      { kind: "halfspace", normal: [1, -2, 2], offset: 1 },
      { kind: "ball", center: [0.5, 0, 0], radius: 2 },
      { kind: "box", lower: [-1, null, -1], upper: [null, 1, 2] },
    ]);
    const cone = { set: { kind: "cone" } };
    const asking = [caseMessage({ f: [cone], g: [cone] }), { point: [4] }, { point: [5] }];
    expect(talk(client, client.split, [...cases, ...asking, LINEAR_CASE]).afterHello).toEqual([
      ...expected,
      ...["f", "g"].map((onto) => ({ type: "project", onto, at: [1], index: 0 })),
      iterate([4, 5]),
      DONE,
      error("split() needs one C and one Q"),
    ]);
  });

  test("ends a diverging case itself", () => {
    expect(talk(client, client.diverge, [caseMessage({})]).afterHello).toEqual([error("is 2e+100")]);
  });
});

test.each([CLIENTS.python, CLIENTS.octave])("a sparse A stays sparse in .$extension", (client) => {
  expect(talk(client, client.sparse, [SPARSE_CASE]).afterHello).toEqual([iterate([2, 30, 5]), DONE]);
});

test("Python projects onto the other simple sets by itself, with ties and a radius of 0", () => {
  const { cases, expected } = splitCases([
    { kind: "hyperplane", normal: [1, -2, 2], offset: 1 },
    { kind: "slab", normal: [1, -2, -2], lower: -1, upper: 1 },
    { kind: "l1-ball", center: [0, 0, 0], radius: 2 },
    { kind: "l1-ball", center: [1, 0, -1], radius: 0 },
  ]);
  expect(talk(CLIENTS.python, CLIENTS.python.split, cases).afterHello).toEqual(expected);
});

test("Python warns of a helper's array that is overwritten, and a strict check fails on that", () => {
  const workspace = new Workspace();
  workspace.write("fejer_client.py", packageText("clients", "fejer_client.py"));
  workspace.write(
    "solver.py",
    `import numpy as np
from fejer_client import serve
def solve(task, harness):
    G, b = harness.equations()
    b /= 2
    x = task.start - np.linalg.pinv(G) @ (G @ task.start - 2 * b)
    harness.iterate(x)
    return "feasible" if np.all(abs(G @ x - 2 * b) <= task.tolerance) else "gave-up"
serve(solve, promises="feasible", accepts="equations")
`,
  );
  const { status, report } = workspace.check("python3 solver.py", "--cases 20");
  expect([status, report.warnings?.[0].counterexample?.failure.details]).toEqual([
    0,
    ["it overwrote the b from equations()"],
  ]);
  const strict = workspace.check("python3 solver.py", "--cases 20 --strict");
  expect([strict.status, strict.claim("solver-keeps-arrays").counterexample?.start.length]).toEqual([1, 1]);
});

test("Python sends every iterate of a long run, in order", () => {
  const { afterHello } = talk(CLIENTS.python, "for k in range(300): harness.iterate(k)", [caseMessage({})]);
  expect(afterHello).toEqual([...Array.from({ length: 300 }, (_, k) => iterate([k])), DONE]);
});
