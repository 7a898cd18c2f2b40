import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support.js";

/** What the compiler says of a user's program, against the built declarations. */
function diagnostics(program) {
  const folder = mkdtempSync(join(tmpdir(), "fejer-types-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/fejer"), "junction");
  symlinkSync(join(ROOT, "node_modules/fast-check"), join(folder, "node_modules/fast-check"), "junction");
  writeFileSync(join(folder, "program.mts"), program);
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023", "program.mts"];
  const compiler = join(ROOT, "node_modules/typescript/bin/tsc");
  const { stdout, stderr } = spawnSync(process.execPath, [compiler, ...flags], { cwd: folder, encoding: "utf8" });
  return stdout + stderr;
}

const WITHOUT_EXTENSIONS = `
import fc from "fast-check";
import { type Constraint, type ConvexSet, cases, check, defineClaim, defineSolver, readInstance, solve } from "fejer";

const rows: number[][][] = fc.sample(cases()).map((c) => c.instance.A);
rows.push(readInstance("a.json").A, (await check()).claims[0].counterexample?.instance.A ?? []);
defineSolver({ name: "s", promises: "fejer", solve: (task) => (task.instance.A[0].length > 0 ? "budget" : "gave-up") });
defineClaim({ id: "c", statement: "", hypotheses: [], check: (run) => void rows.push(run.case.instance.A) });
const sets: Record<ConvexSet["kind"], 0> = { space: 0, halfspace: 0, hyperplane: 0, slab: 0, ball: 0, box: 0, affine: 0, simplex: 0 };
const kinds: Record<NonNullable<Constraint["kind"]>, 0> = { set: 0, max: 0, min: 0, ratio: 0, sharpe: 0, "cobb-douglas": 0, callback: 0 };
solve({
  A: { shape: [1, 1], rows: [0], columns: [0], values: [1] },
  X: { kind: "cone" },
  f: [{ set: { kind: "l1-ball", center: [0], radius: 1 } }, { kind: "quadratic", matrix: [[1]], slope: [0], intercept: -1 }],
});
`;

test("a program need not allow for the extensions, and may still pass them in", () => {
  expect(diagnostics(WITHOUT_EXTENSIONS)).toBe("");
});

test("a program that asks for them must allow for them", () => {
  const said = diagnostics(`import type {} from "fejer/extended";${WITHOUT_EXTENSIONS}`);
  for (const missing of ["SparseData", "l1-ball", "quadratic"]) expect(said).toContain(missing);
});
