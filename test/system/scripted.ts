import { solverMessageSchema } from "../../src/formats/protocol-schema.js";
import type { Outcome, Workspace } from "./workspace.js";

/** Doubles that lose digits in careless hands. */
export const AWKWARD_NUMBERS: readonly number[] = [
  0.1 + 0.2,
  -1e-17,
  5e-324,
  2 ** 53 + 2,
  1e21,
  ...Array.from({ length: 200 }, (_, i) => Math.sin(i + 1) * 10 ** (i - 100)),
];

export function caseMessage(instance: object, start: readonly number[] = [1]): object {
  return {
    type: "case",
    instance: { A: [start.map(() => 1)], X: { kind: "space" }, f: [], g: [], beta: 1, L: 1, ...instance },
    start,
    control: { kind: "most-violated" },
    stepsize: 0.5,
    iterations: 3,
    tolerance: 1e-6,
    seed: 7,
  };
}

/** −1 ≤ x[0], 0.6 x[0] + 0.8 x[1] ≤ 2 and 2 x[0] − x[1] ≥ −3, with normals that are not of length 1. */
export const LINEAR_CASE: object = caseMessage(
  {
    A: [[2, -1]],
    X: { kind: "box", lower: [-1, null], upper: [null, null] },
    f: [{ set: { kind: "halfspace", normal: [3, 4], offset: 10 } }],
    g: [{ set: { kind: "halfspace", normal: [-2], offset: 6 } }],
  },
  [0, 0],
);

/** 0.6 x[0] + 0.8 x[1] = 2 and −2 x[0] + x[1] = 3. */
export const EQUATIONS_CASE: object = caseMessage(
  {
    A: [[2, -1]],
    f: [{ set: { kind: "hyperplane", normal: [3, 4], offset: 10 } }],
    g: [{ set: { kind: "hyperplane", normal: [-2], offset: 6 } }],
  },
  [0, 0],
);

/** Parameters with names that mean something elsewhere in a case. */
export const PARAMETERS = { f: 0.1 + 0.2, lower: 1e-17, seed: 2 };
export const RANGES = {
  f: { min: 0.1, max: 0.1 + 0.2 },
  lower: { min: 1e-17, max: 1 },
  seed: { min: 1, max: 3, integer: true },
};

/** A is [[0, 3, 0], [5, 0, 0]]. */
export const SPARSE_CASE: object = caseMessage(
  { A: { shape: [2, 3], rows: [0, 1, 0], columns: [1, 0, 1], values: [1, 5, 2] } },
  [1, 10, 100],
);

export const DONE = { type: "done", status: "gave-up" } as const;

/** Feeds a client a fixed script in place of the harness. Every line that it writes must fit the protocol schema. */
export function converse(
  workspace: Workspace,
  command: string,
  script: object[],
): Outcome & { hello: unknown; afterHello: unknown[] } {
  const outcome = workspace.shell(command, script.map((message) => `${JSON.stringify(message)}\n`).join(""));
  const lines = outcome.stdout.split("\n").filter((line) => line !== "");
  const [hello, ...afterHello] = lines.map((line) => solverMessageSchema.parse(JSON.parse(line)));
  return { ...outcome, hello, afterHello };
}
