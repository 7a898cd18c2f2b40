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

export const DONE = { type: "done", status: "gave-up" } as const;

/** Feeds a client a fixed script in place of the harness. Every line that it writes must fit the protocol schema. */
export function converse(workspace: Workspace, command: string, script: object[]): Outcome & { afterHello: unknown[] } {
  const outcome = workspace.shell(command, script.map((message) => `${JSON.stringify(message)}\n`).join(""));
  const lines = outcome.stdout.split("\n").filter((line) => line !== "");
  return { ...outcome, afterHello: lines.map((line) => solverMessageSchema.parse(JSON.parse(line))).slice(1) };
}
